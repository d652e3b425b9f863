package dev.belfry.simulator.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rules for one kind of request. A token's rules go before its app's, and those before the
 * rules for all. Among equals the oldest goes first. A request meets at most one fault.
 */
public class Script {
  private static final String ALL = "all";

  private final Map<String, List<Rule>> rulesByScope = new ConcurrentHashMap<>();

  public Target forToken(String token) {
    return new Target(this, tokenScope(token), 0);
  }

  public Target forApp(String app) {
    return new Target(this, appScope(app), 0);
  }

  public Target forAll() {
    return new Target(this, ALL, 0);
  }

  /** Ends every rule. */
  public void clear() {
    rulesByScope.values().forEach(rules -> rules.forEach(Rule::close));
  }

  /** Takes the fault that is due for a request to these tokens. */
  public Fault take(@Nullable String app, List<String> tokens) {
    if (rulesByScope.isEmpty()) {
      return Fault.pass();
    }
    List<String> scopes = new ArrayList<>();
    tokens.forEach(token -> scopes.add(tokenScope(token)));
    if (app != null) {
      scopes.add(appScope(app));
    }
    scopes.add(ALL);
    for (String scope : scopes) {
      for (Rule rule : rulesByScope.getOrDefault(scope, List.of())) {
        Fault fault = rule.next();
        if (fault != null) {
          return fault;
        }
      }
    }
    return Fault.pass();
  }

  Rule add(String scope, long skip, long length, Rule.Choice choice) {
    var rule = new Rule(skip, length, choice, ended -> remove(scope, ended));
    rulesByScope.merge(
        scope, List.of(rule), (old, added) -> Stream.concat(old.stream(), added.stream()).toList());
    return rule;
  }

  private void remove(String scope, Rule ended) {
    rulesByScope.computeIfPresent(
        scope,
        (unused, rules) -> {
          List<Rule> rest = rules.stream().filter(rule -> !rule.equals(ended)).toList();
          return rest.isEmpty() ? null : rest;
        });
  }

  private static String tokenScope(String token) {
    return "token " + token;
  }

  private static String appScope(String app) {
    return "app " + app;
  }
}
