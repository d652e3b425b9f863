/** Tells a store's outage from a fault of the work itself. */
@NullMarked
package dev.belfry.kit.failures;

import org.jspecify.annotations.NullMarked;
