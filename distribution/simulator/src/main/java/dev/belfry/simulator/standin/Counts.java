package dev.belfry.simulator.standin;

/**
 * What a provider has seen since the last reset, from one app or from all.
 *
 * @param connections for an app, those that carried one of its requests
 * @param authTokens distinct valid JWTs (APNs, Web Push) or OAuth tokens granted (FCM)
 * @param peakStreams the most streams open at once on one connection
 * @param peakInFlight the most requests unanswered at once, over all connections
 * @param refusedStreams streams opened beyond the announced limit; these belong to no app
 */
public record Counts(
    long requests,
    long connections,
    long authTokens,
    int peakStreams,
    int peakInFlight,
    long refusedStreams) {}
