package dev.belfry.gateway.history;

/** A notification's id, which is unique only within its app. */
public record NotificationKey(String app, String id) {}
