/** The commands that measure Belfry from outside, and what they share. */
@NullMarked
package dev.belfry.benchmarks;

import org.jspecify.annotations.NullMarked;
