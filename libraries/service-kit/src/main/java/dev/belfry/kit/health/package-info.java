/** The readiness and liveness probes. */
@NullMarked
package dev.belfry.kit.health;

import org.jspecify.annotations.NullMarked;
