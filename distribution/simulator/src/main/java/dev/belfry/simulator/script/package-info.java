/** Faults, and the rules that say which requests meet them. */
@NullMarked
package dev.belfry.simulator.script;

import org.jspecify.annotations.NullMarked;
