package dev.belfry.token.imports;

import dev.belfry.contract.Provider;
import dev.belfry.token.files.Cells;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names under which people keep a device's fields, in any case and with any punctuation. */
final class ColumnNames {
  static final String ATTRIBUTE = "attributes.";

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Map<String, String> FIELDS = new HashMap<>();

  /** The names of a token's column that tell its provider as well. */
  private static final Map<String, Provider> PROVIDERS =
      Map.of(
          "apnstoken", Provider.APNS,
          "fcmtoken", Provider.FCM,
          "gcmtoken", Provider.FCM,
          "firebasetoken", Provider.FCM,
          "expotoken", Provider.EXPO,
          "expopushtoken", Provider.EXPO);

  static {
    know("user", "userid externalid externaluserid uid accountid customerid subscriberid");
    know("token", "devicetoken pushtoken registrationtoken registrationid endpoint");
    know("provider", "pushprovider service pushservice");
    know("platform", "os devicetype deviceos deviceplatform");
    know("kind", "tokenkind");
    know("environment", "env apnsenvironment");
    know("bundleId", "bundle");
    know("activityId", "liveactivityid");
    know("installationId", "installid");
    know("timeZone", "tz");
    know("locale", "language lang");
    know("keys.p256dh", "p256dh");
    know("keys.auth", "auth");
    for (String field : List.of("attributes", "keys")) {
      FIELDS.put(field, field);
    }
    RowReader.HISTORY.forEach(field -> FIELDS.put(bare(field), field));
    PROVIDERS.keySet().forEach(name -> FIELDS.put(name, "token"));
  }

  private ColumnNames() {}

  /**
   * The field that a header usually stands for, such as {@code user} or {@code attributes.plan}.
   */
  static @Nullable String field(String header) {
    String name = Cells.trim(header);
    if (name.length() > ATTRIBUTE.length()
        && name.regionMatches(true, 0, ATTRIBUTE, 0, ATTRIBUTE.length())) {
      return ATTRIBUTE + name.substring(ATTRIBUTE.length());
    }
    return FIELDS.get(bare(name));
  }

  static @Nullable Provider provider(String header) {
    return PROVIDERS.get(bare(header));
  }

  static String bare(String name) {
    return PUNCTUATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
  }

  private static void know(String field, String otherNames) {
    FIELDS.put(bare(field), field);
    for (String name : otherNames.split(" ", -1)) {
      FIELDS.put(name, field);
    }
  }
}
