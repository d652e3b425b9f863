package dev.belfry.settings;

import java.util.List;

/**
 * Where a process listens.
 *
 * @param managementPort for health and metrics
 * @param corsOrigins web origins whose pages may call the API with a user's token
 */
public record HttpSettings(
    @Default("127.0.0.1") String host,
    @Default("8080") int port,
    @Default("9000") int managementPort,
    List<String> corsOrigins) {}
