/** Traces and log lines that follow a notification, made where records are read and published. */
@NullMarked
package dev.belfry.kit.telemetry;

import org.jspecify.annotations.NullMarked;
