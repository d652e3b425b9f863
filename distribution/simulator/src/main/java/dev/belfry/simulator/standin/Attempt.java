package dev.belfry.simulator.standin;

import dev.belfry.simulator.credentials.Account;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a stand-in has learnt about a request so far. It is recorded even if the request is refused.
 */
public final class Attempt {
  /** One recipient's part of a request. It carries an error if it alone was turned down. */
  record Push(String token, String body, @Nullable String error) {}

  final List<Push> pushes = new ArrayList<>(1);
  @Nullable String app;
  @Nullable String environment;
  boolean delivers = true;

  public void from(Account account) {
    app = account.name();
  }

  public void in(String apnsEnvironment) {
    environment = apnsEnvironment;
  }

  public void to(String token, String body) {
    pushes.add(new Push(token, body, null));
  }

  /** Replaces the body of the only push, once it has been decrypted. */
  public void reveal(String body) {
    pushes.set(0, new Push(pushes.get(0).token(), body, null));
  }

  /** Turns down one recipient of a request that succeeds as a whole. */
  public void decline(int index, String error) {
    Push push = pushes.get(index);
    pushes.set(index, new Push(push.token(), push.body(), error));
  }

  /** Says that success sends nothing to a device, as with a dry run. */
  public void deliversNothing() {
    delivers = false;
  }
}
