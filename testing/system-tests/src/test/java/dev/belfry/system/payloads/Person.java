package dev.belfry.system.payloads;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Provider;
import dev.belfry.testbed.AppClient;
import dev.belfry.testbed.Belfry;
import dev.belfry.testbed.Documents;
import dev.belfry.testbed.Names;
import dev.belfry.testbed.Phone;
import dev.belfry.testbed.Waiting;
import java.util.List;
import java.util.Map;

/** A new user of one app, with what the tests of payloads and channels do to one. */
record Person(AppClient app, String id) {
  static Person in(Belfry belfry, String app) {
    return new Person(belfry.app(app), Names.unique("user"));
  }

  Phone has(Provider provider) {
    return app.register(id, provider);
  }

  Phone has(Provider provider, String fields) {
    return app.register(id, provider, fields);
  }

  /** Registers a new email address, and returns it. */
  String hasEmail(String locale) {
    String address = Names.unique("someone") + "@example.com";
    app.register(id, Provider.EMAIL, Map.of("token", address, "locale", locale));
    return address;
  }

  ObjectNode addressed(Object fields) {
    ObjectNode request = (ObjectNode) Documents.tree(fields);
    request.putObject("to").putArray("users").add(id);
    return request;
  }

  /** Sends a notification with those fields, and returns its id. */
  String tell(Object fields) {
    return app.send(addressed(fields));
  }

  List<JsonNode> devices() {
    return app.items("/v1/devices?user=" + id);
  }

  void awaitNoDevices() {
    Waiting.patiently().until(this::devices, List::isEmpty);
  }
}
