package dev.belfry.system.isolation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;

/** Two apps on the shared instance: {@code shop} misbehaves, and {@code bank} must not notice. */
@SystemTest
abstract class Shop {
  final Belfry belfry;
  final AppClient shop;
  final AppClient bank;
  final Tables tables;
  final String user = Names.unique("user");

  Shop(Belfry belfry) {
    this.belfry = belfry;
    this.shop = belfry.app("shop");
    this.bank = belfry.app("bank");
    this.tables = new Tables(belfry);
  }

  static ObjectNode to(String user, String fields) {
    return Documents.json("{'body': 'Hi', 'to': {'users': ['" + user + "']}}")
        .setAll(Documents.json(fields));
  }

  static ObjectNode toToken(Phone phone, String fields) {
    return to("", fields)
        .set(
            "to",
            Documents.tree(
                "{'devices': [{'provider': 'apns', 'token': '" + phone.token() + "'}]}"));
  }

  void bankIsServed() {
    Phone phone = bank.register(Names.unique("user"), Provider.APNS);
    bank.publish(to(phone.user(), "{}"));
    phone.awaitPush();
  }

  JsonNode awaitLetter(String id) {
    return Waiting.patiently()
        .until(() -> shop.items("/v1/dead-letters?notificationId=" + id), items -> !items.isEmpty())
        .get(0);
  }

  /** Has a schedule that is far off fall due now. */
  void bringForward(String id) throws SQLException {
    shop.awaitOutcome(id, Status.SCHEDULED);
    tables.run("UPDATE gateway.timers SET due_at = now() WHERE notification_id = ?", id);
  }

  static String tomorrow() {
    return "{'sendAt': '" + Instant.now().plus(Duration.ofDays(1)) + "'}";
  }
}
