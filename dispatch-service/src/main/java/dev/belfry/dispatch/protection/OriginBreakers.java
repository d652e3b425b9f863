package dev.belfry.dispatch.protection;

import dev.belfry.dispatch.transport.Answer;
import dev.belfry.dispatch.transport.Transport;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The health of each origin that a credential sends to. Most providers have one, the {@link
 * Transport#SOLE_ORIGIN}. Where users name the origins, what one of them answers says nothing about
 * another. Thread-safe.
 */
public final class OriginBreakers {
  private static final int MOST_KEPT = 2000;

  private final Supplier<CredentialHealth> fresh;
  private final CredentialHealth sole;
  private final Map<String, CredentialHealth> named = new LinkedHashMap<>(16, 0.75f, true);

  /** The named origins in trouble that have answered since any other accepted a push. */
  private final Set<CredentialHealth> troubled = new HashSet<>();

  public OriginBreakers(Supplier<CredentialHealth> fresh) {
    this.fresh = fresh;
    this.sole = fresh.get();
  }

  public CredentialHealth sole() {
    return sole;
  }

  public CredentialHealth of(String origin) {
    return origin.equals(Transport.SOLE_ORIGIN) ? sole : named(origin);
  }

  /** Call this once an origin's health has learnt or judged an answer. */
  public void heard(CredentialHealth health, Answer answer) {
    if (health != sole) {
      note(health, answer instanceof Answer.Accepted);
    }
  }

  /** An origin's trouble is shown as the credential's only while no other origin works. */
  public synchronized Condition condition() {
    return troubled.stream()
        .map(CredentialHealth::condition)
        .reduce(sole.condition(), Condition::worseOf);
  }

  public synchronized void reset() {
    sole.reset();
    named.values().forEach(CredentialHealth::reset);
    troubled.clear();
  }

  private synchronized CredentialHealth named(String origin) {
    CredentialHealth health = named.computeIfAbsent(origin, first -> fresh.get());
    if (named.size() > MOST_KEPT) {
      troubled.remove(named.remove(named.keySet().iterator().next()));
    }
    return health;
  }

  private synchronized void note(CredentialHealth health, boolean accepted) {
    if (accepted) {
      troubled.clear();
    }
    if (health.condition().state() != State.OK && troubled.size() < MOST_KEPT) {
      troubled.add(health);
    }
  }
}
