package dev.belfry.system.orders;

import dev.belfry.contract.Status;
import dev.belfry.system.orders.Operation.Busy;
import dev.belfry.system.orders.Operation.By;
import dev.belfry.system.orders.Operation.Cancel;
import dev.belfry.system.orders.Operation.Erase;
import dev.belfry.system.orders.Operation.FallDue;
import dev.belfry.system.orders.Operation.Quiet;
import dev.belfry.system.orders.Operation.Register;
import dev.belfry.system.orders.Operation.Send;
import dev.belfry.system.orders.Operation.SignOut;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What must be sent, wait or end after each operation. It knows neither Belfry nor the time. */
final class Model {
  /** An outcome that an operation brings about. An accepted one is a push to the token. */
  record Effect(Send send, Status status, Integer token) {}

  /**
   * Something that waits.
   *
   * @param user null while it is scheduled, and for a token without an owner
   * @param token null for all of the user's
   */
  private record Wait(Send send, Status status, Integer user, Integer token) {}

  /** A user who has been erased or has lost a token since a notification was accepted. */
  private record Loss(Send send, int user, Integer token) {}

  private final Map<Integer, Integer> owners = new TreeMap<>();
  private final Set<Integer> members = new TreeSet<>();
  private final Set<Integer> quiet = new HashSet<>();
  private final Set<Integer> busy = new HashSet<>();
  private final List<Send> sent = new ArrayList<>();
  private final List<Wait> waits = new ArrayList<>();
  private final Set<Loss> losses = new HashSet<>();
  private final List<Effect> effects = new ArrayList<>();

  List<Effect> apply(Operation operation) {
    effects.clear();
    if (operation instanceof Send send) {
      sent.add(send);
      if (send.scheduled()) {
        await(new Wait(send, Status.SCHEDULED, null, null));
      } else {
        address(send);
      }
    } else if (operation instanceof FallDue due) {
      end(wait -> wait.send.equals(due.send())).forEach(wait -> address(wait.send));
    } else if (operation instanceof Cancel cancel) {
      end(wait -> wait.send.equals(cancel.send())).stream()
          .filter(wait -> wait.send.by() != By.USER || !erased(wait.send, wait.send.target()))
          .forEach(wait -> tell(wait.send, Status.CANCELLED));
    } else if (operation instanceof Register register) {
      if (!Objects.equals(owner(register.token()), register.user())) {
        release(register.token());
      }
      owners.put(register.token(), register.user());
      members.add(register.user());
    } else if (operation instanceof SignOut out && Objects.equals(owner(out.token()), out.user())) {
      release(out.token());
    } else if (operation instanceof Erase erase) {
      erase(erase.user());
    } else if (operation instanceof Quiet hours && turn(quiet, hours.user(), hours.on())) {
      end(wait -> wait.status == Status.HELD && wait.user == hours.user())
          .forEach(wait -> decide(wait.send, wait.user, wait.token));
    } else if (operation instanceof Busy provider && turn(busy, provider.token(), provider.on())) {
      end(retriesTo(provider.token())).forEach(wait -> push(wait.send, wait.user, wait.token));
    }
    return List.copyOf(effects);
  }

  /** False where the rules leave more than one result, or the moment of a result, open. */
  boolean decides(Operation operation) {
    if (operation instanceof Quiet hours && hours.on()) {
      return tokensOf(hours.user()).stream().noneMatch(this::isRetried);
    }
    if (operation instanceof Register register
        && !Objects.equals(owner(register.token()), register.user())) {
      int token = register.token();
      boolean returnsFromAnother =
          waits.stream()
              .filter(wait -> wait.send.by() == By.TOKEN && wait.send.target() == token)
              .map(wait -> losers(wait.send, token))
              .anyMatch(
                  losers ->
                      losers.contains(register.user())
                          && (losers.size() > 1 || owner(token) != null));
      return !returnsFromAnother && !(quiet.contains(register.user()) && isRetried(token));
    }
    return true;
  }

  Integer owner(int token) {
    return owners.get(token);
  }

  boolean isQuiet(int user) {
    return quiet.contains(user);
  }

  boolean isBusy(int token) {
    return busy.contains(token);
  }

  List<Send> waiting() {
    return waits.stream().map(Wait::send).toList();
  }

  /** Says no more about a notification whose time came during an operation. */
  void forget(Send send) {
    end(wait -> wait.send.equals(send));
  }

  private void address(Send send) {
    switch (send.by()) {
      case USER -> decide(send, send.target(), null);
      case TOPIC -> members.forEach(user -> decide(send, user, null));
      case TOKEN -> addressToken(send, send.target());
    }
  }

  private void addressToken(Send send, int token) {
    Integer owner = owner(token);
    Set<Integer> losers = losers(send, token);
    if (!losers.stream().allMatch(user -> user.equals(owner) && !erased(send, user))) {
      tell(send, Status.SUPPRESSED);
    } else if (owner == null) {
      push(send, null, token);
    } else {
      decide(send, owner, token);
    }
  }

  private void decide(Send send, int user, Integer only) {
    if (erased(send, user)) {
      return;
    }
    List<Integer> tokens =
        tokensOf(user).stream().filter(each -> only == null || each.equals(only)).toList();
    if (tokens.isEmpty()) {
      tell(send, Status.SUPPRESSED);
      return;
    }
    if (send.collapsing()) {
      end(wait ->
              wait.send.collapsing()
                  && wait.send.id() < send.id()
                  && Objects.equals(wait.user, user))
          .forEach(wait -> tell(wait.send, Status.SUPPRESSED));
    }
    if (quiet.contains(user)) {
      await(new Wait(send, Status.HELD, user, only));
    } else {
      tokens.forEach(token -> push(send, user, token));
    }
  }

  private void push(Send send, Integer user, int token) {
    if (busy.contains(token)) {
      await(new Wait(send, Status.RETRYING, user, token));
    } else {
      effects.add(new Effect(send, Status.ACCEPTED, token));
    }
  }

  private void erase(int user) {
    sent.forEach(send -> losses.add(new Loss(send, user, null)));
    end(wait -> Objects.equals(wait.user, user));
    tokensOf(user).forEach(this::release);
    members.remove(user);
    quiet.remove(user);
  }

  /** A token leaves its owner, if it has one. */
  private void release(int token) {
    Integer owner = owners.remove(token);
    if (owner != null) {
      sent.forEach(send -> losses.add(new Loss(send, owner, token)));
      end(retriesTo(token)).forEach(wait -> tell(wait.send, Status.SUPPRESSED));
    }
  }

  private boolean erased(Send send, int user) {
    return losses.contains(new Loss(send, user, null));
  }

  private Set<Integer> losers(Send send, int token) {
    return losses.stream()
        .filter(loss -> loss.send.equals(send) && Objects.equals(loss.token, token))
        .map(Loss::user)
        .collect(Collectors.toSet());
  }

  private List<Integer> tokensOf(int user) {
    return owners.keySet().stream().filter(token -> owners.get(token) == user).toList();
  }

  private boolean isRetried(int token) {
    return waits.stream().anyMatch(retriesTo(token));
  }

  private void await(Wait wait) {
    waits.add(wait);
    tell(wait.send, wait.status);
  }

  private void tell(Send send, Status status) {
    effects.add(new Effect(send, status, null));
  }

  private List<Wait> end(Predicate<Wait> which) {
    List<Wait> ended = waits.stream().filter(which).toList();
    waits.removeAll(ended);
    return ended;
  }

  private static Predicate<Wait> retriesTo(int token) {
    return wait -> wait.status == Status.RETRYING && wait.token == token;
  }

  /** Returns whether it was on and is now off. */
  private static boolean turn(Set<Integer> those, int one, boolean on) {
    if (on) {
      those.add(one);
    }
    return !on && those.remove(one);
  }
}
