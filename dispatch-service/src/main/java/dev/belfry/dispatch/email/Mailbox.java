package dev.belfry.dispatch.email;

import dev.belfry.contract.Addresses;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Provider;
import dev.belfry.settings.BadSetting;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A sender as the settings give it: an address, and perhaps a name. */
record Mailbox(@Nullable String name, String address) {
  private static final Pattern NAMED = Pattern.compile("(\"?)([^<>]*?)\\1\\s*<([^<>]+)>");

  /** Throws {@link BadSetting} with the name {@code setting}. */
  static Mailbox parse(String setting, String written) {
    Matcher named = NAMED.matcher(written.strip());
    boolean bracketed = named.matches();
    try {
      return new Mailbox(
          bracketed && !named.group(2).isBlank() ? named.group(2) : null,
          Addresses.token(Provider.EMAIL, setting, bracketed ? named.group(3) : written));
    } catch (InvalidInput e) {
      throw new BadSetting(setting, "must be an email address, alone or as Name <address>");
    }
  }

  String domain() {
    return address.substring(address.indexOf('@') + 1);
  }

  String header() {
    return name == null ? address : HeaderText.name(name) + " <" + address + ">";
  }
}
