/** Counts of outcomes over time. */
@NullMarked
package dev.belfry.gateway.stats;

import org.jspecify.annotations.NullMarked;
