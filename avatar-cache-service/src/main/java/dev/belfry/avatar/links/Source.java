package dev.belfry.avatar.links;

/** The picture that a link stands for. */
public record Source(String link, String app, String url) {}
