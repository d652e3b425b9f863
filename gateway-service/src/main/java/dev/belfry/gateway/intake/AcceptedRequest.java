package dev.belfry.gateway.intake;

/**
 * A request that the intake let in.
 *
 * @param source stands for the Kafka record that brought it
 */
public record AcceptedRequest(NotificationKey key, long source, RequestSummary summary) {}
