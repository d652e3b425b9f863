/** What each device received. */
@NullMarked
package dev.belfry.simulator.journal;

import org.jspecify.annotations.NullMarked;
