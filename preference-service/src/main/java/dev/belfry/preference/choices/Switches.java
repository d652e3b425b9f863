package dev.belfry.preference.choices;

import dev.belfry.contract.Channel;
import org.jspecify.annotations.Nullable;

/** A switch for each channel. One that was never set is on. */
public record Switches(
    @Nullable Boolean push,
    @Nullable Boolean inbox,
    @Nullable Boolean email,
    @Nullable Boolean sms) {
  static final Switches UNSET = new Switches(null, null, null, null);

  public boolean allow(Channel channel) {
    Boolean position =
        switch (channel) {
          case PUSH -> push;
          case INBOX -> inbox;
          case EMAIL -> email;
          case SMS -> sms;
        };
    return position == null || position;
  }
}
