package dev.belfry.kit.http;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Divides a resource among apps, and an app's part among its callers. An app may hold at most a
 * multiple of what is still free (a dynamic threshold), so a lone app gets much of it, and yet no
 * few apps can take it all. Those who wait are served in turn: by app, and within it by caller.
 */
public final class Shares {
  /** An amount that is held, or waited for. */
  public final class Claim {
    private final Party party;
    private final long amount;
    private final Runnable whenGranted;
    private boolean granted;
    private boolean released;

    private Claim(Party party, long amount, Runnable whenGranted) {
      this.party = party;
      this.amount = amount;
      this.whenGranted = whenGranted;
    }

    /** Gives it back, or stops waiting for it. A second call does nothing. */
    public void release() {
      settle(this).forEach(next -> next.whenGranted.run());
    }

    public boolean granted() {
      synchronized (Shares.this) {
        return granted;
      }
    }
  }

  private static final class Account {
    final Map<Party, Long> heldBy = new HashMap<>();

    /** In the order of their turns. */
    final Map<Party, Deque<Claim>> waiting = new LinkedHashMap<>();

    long held;
    long lastTurn;
  }

  private final double multiple;
  private final long perUser;
  private final Map<String, Account> accounts = new HashMap<>();
  private long free;
  private long turns;
  private int waiting;

  /**
   * A lone app gets {@code multiple / (1 + multiple)} of the capacity. Whoever holds nothing may
   * have any one amount that is free.
   */
  public Shares(long capacity, double multiple, long perUser) {
    this.free = capacity;
    this.multiple = multiple;
    this.perUser = perUser;
  }

  /** Null unless it can be had at once. */
  public synchronized @Nullable Claim tryClaim(Party party, long amount) {
    Claim claim = new Claim(party, amount, () -> {});
    Account account = account(party);
    return withinUsersShare(account, claim) && withinAppsShare(account, claim)
        ? grant(account, claim)
        : null;
  }

  /** {@code whenGranted} may run at once or on any thread, and must not block. */
  public Claim claim(Party party, long amount, Runnable whenGranted) {
    Claim claim = new Claim(party, amount, whenGranted);
    enqueue(claim).forEach(next -> next.whenGranted.run());
    return claim;
  }

  private synchronized List<Claim> enqueue(Claim claim) {
    account(claim.party).waiting.computeIfAbsent(claim.party, any -> new ArrayDeque<>()).add(claim);
    waiting++;
    return serve();
  }

  private synchronized List<Claim> settle(Claim claim) {
    if (claim.released) {
      return List.of();
    }
    claim.released = true;
    Account account = account(claim.party);
    if (claim.granted) {
      free += claim.amount;
      account.held -= claim.amount;
      account.heldBy.computeIfPresent(
          claim.party, (party, held) -> held == claim.amount ? null : held - claim.amount);
    } else {
      dequeue(account, claim);
    }
    return serve();
  }

  private List<Claim> serve() {
    List<Claim> served = new ArrayList<>();
    for (Claim next = next(); next != null; next = next()) {
      Account account = account(next.party);
      dequeue(account, next);
      Deque<Claim> rest = account.waiting.remove(next.party);
      if (rest != null) {
        account.waiting.put(next.party, rest);
      }
      served.add(grant(account, next));
    }
    return served;
  }

  private @Nullable Claim next() {
    if (waiting == 0) {
      return null;
    }
    Claim next = null;
    long earliest = Long.MAX_VALUE;
    for (Account account : accounts.values()) {
      Claim first = account.lastTurn < earliest ? firstInLine(account) : null;
      // An app that holds nothing keeps its turn until enough is free, so small claims cannot
      // starve a large one.
      if (first != null && (account.held == 0 || withinAppsShare(account, first))) {
        next = first;
        earliest = account.lastTurn;
      }
    }
    return next != null && next.amount <= free ? next : null;
  }

  private @Nullable Claim firstInLine(Account account) {
    for (Deque<Claim> line : account.waiting.values()) {
      if (withinUsersShare(account, line.element())) {
        return line.element();
      }
    }
    return null;
  }

  private boolean withinUsersShare(Account account, Claim claim) {
    Long held = claim.party.user() == null ? null : account.heldBy.get(claim.party);
    return held == null || held + claim.amount <= perUser;
  }

  private boolean withinAppsShare(Account account, Claim claim) {
    return claim.amount <= free
        && (account.held == 0 || account.held + claim.amount <= multiple * free);
  }

  private Claim grant(Account account, Claim claim) {
    claim.granted = true;
    free -= claim.amount;
    account.held += claim.amount;
    account.heldBy.merge(claim.party, claim.amount, Long::sum);
    account.lastTurn = ++turns;
    return claim;
  }

  private void dequeue(Account account, Claim claim) {
    Deque<Claim> line = requireNonNull(account.waiting.get(claim.party));
    line.remove(claim);
    waiting--;
    if (line.isEmpty()) {
      account.waiting.remove(claim.party);
    }
  }

  /** Apps are configured, so there are few, and none is forgotten. */
  private Account account(Party party) {
    return accounts.computeIfAbsent(party.app(), app -> new Account());
  }
}
