package dev.belfry.simulator;

import static java.util.Objects.requireNonNull;

import dev.belfry.simulator.apns.Apns;
import dev.belfry.simulator.apns.ApnsEnvironment;
import dev.belfry.simulator.credentials.Accounts;
import dev.belfry.simulator.credentials.Authority;
import dev.belfry.simulator.credentials.Credential;
import dev.belfry.simulator.credentials.StateFile;
import dev.belfry.simulator.expo.Expo;
import dev.belfry.simulator.fcm.Fcm;
import dev.belfry.simulator.journal.Journal;
import dev.belfry.simulator.script.Script;
import dev.belfry.simulator.sms.Twilio;
import dev.belfry.simulator.standin.StandIn;
import dev.belfry.simulator.webpush.WebPush;
import dev.belfry.simulator.wire.Servers;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;

/** All the stand-ins, listening. Every method may be called from any thread. */
public final class Simulator implements AutoCloseable {
  private final SimulatorOptions options;
  private final Authority authority;
  private final Accounts accounts;
  private final Journal journal;
  private final Apns apns;
  private final Fcm fcm;
  private final Expo expo;
  private final WebPush webPush;
  private final Twilio sms;
  private final Servers servers;
  private final Map<Port, Integer> ports = new ConcurrentHashMap<>();

  private Simulator(SimulatorOptions options, Clock clock) {
    this.options = options;
    authority = new Authority(options.directory(), options.certificateHosts(), clock);
    accounts = new Accounts(options.directory(), authority);
    journal = new Journal(options.keep());
    apns = new Apns(accounts, journal, clock);
    fcm = new Fcm(accounts, journal, clock);
    expo = new Expo(accounts, journal, clock);
    webPush = new WebPush(accounts, () -> url(Port.WEB_PUSH), journal, clock);
    sms = new Twilio(accounts, journal, clock);
    servers = new Servers(options.bindAddress(), authority.serverIdentity(), authority.trust());
  }

  /** Starts on loopback, with its credentials in the directory. */
  public static Simulator start(Path directory) {
    return start(SimulatorOptions.in(directory));
  }

  public static Simulator start(SimulatorOptions options) {
    var simulator = new Simulator(options, Clock.systemUTC());
    try {
      simulator.listen();
      return simulator;
    } catch (IOException e) {
      simulator.close();
      throw new UncheckedIOException(e.getMessage(), e);
    } catch (RuntimeException e) {
      simulator.close();
      throw e;
    }
  }

  /** The app of that name. Its credentials are made on first use and kept from then on. */
  public SimulatedApp app(String name) {
    return new SimulatedApp(this, accounts.open(name));
  }

  public Apns apns() {
    return apns;
  }

  public Fcm fcm() {
    return fcm;
  }

  public Expo expo() {
    return expo;
  }

  public WebPush webPush() {
    return webPush;
  }

  public Twilio sms() {
    return sms;
  }

  public Journal journal() {
    return journal;
  }

  /** The origin served on a port, with no trailing slash. */
  public String url(Port port) {
    return (port == Port.CONTROL ? "http://" : "https://")
        + NetUtil.toSocketAddressString(host(), requireNonNull(ports.get(port)));
  }

  public String controlUrl() {
    return url(Port.CONTROL);
  }

  /** The PEM certificate that clients must trust. */
  public Path caFile() {
    return authority.caFile();
  }

  /** A client's TLS context that trusts this simulator alone. */
  public SSLContext sslContext() {
    return authority.clientContext();
  }

  /**
   * Ends every rule and stream limit, empties the journal and the counts, and restores revoked
   * credentials.
   */
  public void reset() {
    scripts().values().forEach(Script::clear);
    standIns().values().forEach(StandIn::reset);
    accounts.all().forEach(account -> EnumSet.allOf(Credential.class).forEach(account::restore));
    journal.clear();
  }

  @Override
  public void close() {
    servers.close();
  }

  String host() {
    return options.host();
  }

  Map<String, StandIn> standIns() {
    return Stream.of(apns, fcm, fcm.oauth(), expo, expo.receiptRequests(), webPush, sms)
        .collect(Collectors.toMap(StandIn::provider, standIn -> standIn));
  }

  Map<String, Script> scripts() {
    Map<String, Script> scripts = new HashMap<>(standIns());
    scripts.put("expo-tickets", expo.tickets());
    scripts.put("expo-receipts", expo.receipts());
    return scripts;
  }

  private void listen() throws IOException {
    var lastRun = new StateFile(options.directory().resolve("ports.json"));
    List<Port> order = List.of(Port.values());
    for (Port port : order) {
      ports.put(
          port,
          options.firstPort() > 0
              ? listen(port, options.firstPort() + order.indexOf(port))
              : listenAgain(port, lastRun.get(port.label())));
    }
    lastRun.put(
        ports.entrySet().stream()
            .collect(
                Collectors.toMap(
                    entry -> entry.getKey().label(), entry -> entry.getValue().toString())));
    accounts.all().stream()
        .filter(account -> !account.fingerprint(Credential.FCM).isEmpty())
        .forEach(account -> app(account.name()).serviceAccountFile());
  }

  /** Prefers the last run's port, because Web Push endpoints that name it are stored elsewhere. */
  private int listenAgain(Port port, String last) throws IOException {
    try {
      return listen(port, last.isEmpty() ? 0 : Integer.parseInt(last));
    } catch (IOException taken) {
      return listen(port, 0);
    }
  }

  private int listen(Port port, int number) throws IOException {
    return switch (port) {
      case CONTROL -> servers.listen(number, Servers.Protocol.PLAIN_HTTP_1, new ControlApi(this));
      case APNS ->
          servers.listen(
              number, Servers.Protocol.HTTP_2_ONLY, apns.endpoint(ApnsEnvironment.PRODUCTION));
      case APNS_SANDBOX ->
          servers.listen(
              number, Servers.Protocol.HTTP_2_ONLY, apns.endpoint(ApnsEnvironment.SANDBOX));
      case FCM -> servers.listen(number, Servers.Protocol.NEGOTIATED, fcm);
      case EXPO -> servers.listen(number, Servers.Protocol.NEGOTIATED, expo);
      case WEB_PUSH -> servers.listen(number, Servers.Protocol.NEGOTIATED, webPush);
      case SMS -> servers.listen(number, Servers.Protocol.NEGOTIATED, sms);
    };
  }
}
