package dev.belfry.token.imports;

import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Provider;
import dev.belfry.pipeline.Device.Platform;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Who issued a row's token, and for which system. Files mix the two up ({@code provider=ios},
 * {@code platform=gcm}), so either column may give either.
 */
record Origin(@Nullable Provider provider, @Nullable Platform platform) {
  private static final Pattern EXPO_TOKEN = Pattern.compile("Expo(nent)?PushToken\\[.*");
  private static final Pattern APNS_TOKEN = Pattern.compile("\\p{XDigit}{64,}");

  private static final Origin UNKNOWN = new Origin(null, null);
  private static final Map<String, Origin> WORDS = new HashMap<>();

  static {
    know(new Origin(Provider.APNS, null), "apns apn");
    know(new Origin(Provider.FCM, null), "fcm gcm firebase");
    know(new Origin(Provider.EXPO, null), "expo");
    know(new Origin(Provider.WEB_PUSH, null), "web-push webpush");
    know(new Origin(Provider.EMAIL, null), "email mail");
    know(new Origin(Provider.SMS, null), "sms");
    know(new Origin(null, Platform.IOS), "ios ipados iphone ipad apple");
    know(new Origin(null, Platform.ANDROID), "android");
    know(new Origin(null, Platform.WEB), "web browser");
  }

  /** What a row's two columns say. */
  static Origin stated(@Nullable String provider, @Nullable String platform) {
    Origin one = word("provider", provider, "apns, fcm, expo, web-push, email, sms");
    Origin other = word("platform", platform, "ios, android, web");
    return new Origin(agreed(one.provider, other.provider), agreed(one.platform, other.platform));
  }

  /**
   * The provider of a row that states none. A platform decides it only where the token's form
   * leaves no other: an iPhone may as well hold a token of FCM or Expo.
   */
  Provider deduce(String token) {
    if (token.startsWith("Expo") && EXPO_TOKEN.matcher(token).matches()) {
      return Provider.EXPO;
    }
    if (token.startsWith("https://")) {
      return Provider.WEB_PUSH;
    }
    if (token.contains(":APA91")) {
      return Provider.FCM;
    }
    if (platform == null) {
      throw new InvalidInput(
          "provider", "is required; add a column for it or for the platform, or pass provider=");
    }
    if (platform == Platform.IOS) {
      return Provider.APNS;
    }
    if (APNS_TOKEN.matcher(token).matches()) {
      throw new InvalidInput(
          "token", "looks like an APNs token, but the platform is " + platform.wire());
    }
    return Provider.FCM;
  }

  private static Origin word(String field, @Nullable String word, String choices) {
    if (word == null) {
      return UNKNOWN;
    }
    Origin origin = WORDS.get(word);
    origin = origin != null ? origin : WORDS.get(ColumnNames.bare(word));
    if (origin == null) {
      throw new InvalidInput(field, "must be one of " + choices);
    }
    return origin;
  }

  private static <T> @Nullable T agreed(@Nullable T one, @Nullable T other) {
    if (one != null && other != null && !one.equals(other)) {
      throw new InvalidInput("platform", "contradicts the provider");
    }
    return one != null ? one : other;
  }

  private static void know(Origin origin, String words) {
    for (String word : words.split(" ", -1)) {
      WORDS.put(word, origin);
    }
  }
}
