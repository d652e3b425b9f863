package dev.belfry.settings;

import java.time.Duration;

/**
 * Sending, for every credential.
 *
 * @param rememberSent how long a delivery that a provider accepted is recognised if it comes again
 * @param rateLimits false lifts every credential's rate limit
 * @param breakerDevices how many users, or devices without one, must fail in a row before a
 *     provider is left alone
 * @param brakeTokens how many users' tokens, or tokens without one, must be doubted before the
 *     brake can engage
 */
public record DispatchSettings(
    @Default("14d") Duration deadLetterRetention,
    @Default("30m") @AtLeast(1000) Duration rememberSent,
    @Default("true") boolean rateLimits,
    @Default("25") int breakerDevices,
    @Default("10") int brakeTokens) {}
