package dev.belfry.simulator.webpush;

/** What a browser hands to a site. The keys are in base64url. */
public record Subscription(String endpoint, String p256dh, String auth) {}
