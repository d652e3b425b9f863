package dev.belfry.settings;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * The console.
 *
 * @param simulatorUrl the control API of the simulator that the apps are wired to, which turns on
 *     the virtual phone
 */
public record ConsoleSettings(@Nullable URI simulatorUrl) {}
