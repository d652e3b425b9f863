package dev.belfry.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.script.Fault;
import dev.belfry.simulator.script.Rule;
import dev.belfry.simulator.script.Script;
import dev.belfry.simulator.script.Target;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes a rule from its JSON form. */
final class RuleReader {
  private static final Pattern HEADER_NAME = Pattern.compile("[A-Za-z0-9-]+");
  private static final Pattern HEADER_VALUE = Pattern.compile("[!-~]([ -~]*[!-~])?");

  private RuleReader() {}

  static Rule add(JsonNode json, Map<String, Script> scripts) {
    var rule =
        new Fields(json, "provider", "token", "app", "after", "times", "rate", "seed", "faults");
    Target target = target(rule, rule.choice("provider", scripts)).after(rule.whole("after", 0));
    Fault[] faults =
        rule.value("faults", "a list", JsonNode::isArray)
            .valueStream()
            .map(RuleReader::fault)
            .toArray(Fault[]::new);
    refuseBoth(rule, "rate", "times");
    if (rule.has("rate")) {
      return target.randomly(rule.number("rate"), rule.whole("seed", 0), faults);
    }
    return rule.has("times") ? target.times(rule.whole("times"), faults) : target.always(faults);
  }

  private static Target target(Fields rule, Script script) {
    refuseBoth(rule, "token", "app");
    if (rule.has("token")) {
      return script.forToken(rule.text("token"));
    }
    return rule.has("app") ? script.forApp(rule.text("app")) : script.forAll();
  }

  private static Fault fault(JsonNode json) {
    var fields =
        new Fields(
            json,
            "kind",
            "status",
            "reason",
            "headers",
            "body",
            "timestamp",
            "delayMillis",
            "afterAccepting");
    boolean answers =
        Stream.of("status", "reason", "body", "headers", "timestamp").anyMatch(fields::has);
    Fault.Kind implied = answers ? Fault.Kind.STATUS : Fault.Kind.PASS;
    Fault.Kind kind = fields.has("kind") ? fields.choice("kind", Fault.Kind.class) : implied;
    if (answers && kind != Fault.Kind.STATUS) {
      throw new IllegalArgumentException(
          "Only a fault of kind status takes status, reason, headers, body and timestamp");
    }
    return new Fault(
        kind,
        kind == Fault.Kind.STATUS ? fields.whole("status") : 0,
        fields.has("reason") ? fields.text("reason") : null,
        headers(fields),
        fields.has("body") ? fields.text("body") : null,
        fields.has("timestamp") ? timestamp(fields) : null,
        Duration.ofMillis(fields.whole("delayMillis", 0)),
        kind == Fault.Kind.PASS || kind == Fault.Kind.GO_AWAY || fields.flag("afterAccepting"));
  }

  private static Map<String, String> headers(Fields fields) {
    Map<String, String> headers = new HashMap<>();
    if (fields.has("headers")) {
      for (Map.Entry<String, JsonNode> header :
          fields.value("headers", "an object", JsonNode::isObject).properties()) {
        String value = header.getValue().asText();
        if (!HEADER_NAME.matcher(header.getKey()).matches()
            || !HEADER_VALUE.matcher(value).matches()) {
          throw new IllegalArgumentException(
              "headers has an entry that is no HTTP header: " + header.getKey());
        }
        headers.put(header.getKey().toLowerCase(Locale.ROOT), value);
      }
    }
    return headers;
  }

  private static Instant timestamp(Fields fields) {
    try {
      return Instant.ofEpochMilli(Instant.parse(fields.text("timestamp")).toEpochMilli());
    } catch (DateTimeParseException | ArithmeticException e) {
      throw new IllegalArgumentException(
          "timestamp must be an instant such as 2026-01-15T12:00:00Z", e);
    }
  }

  private static void refuseBoth(Fields rule, String one, String other) {
    if (rule.has(one) && rule.has(other)) {
      throw new IllegalArgumentException("A rule takes " + one + " or " + other + ", not both");
    }
  }
}
