/** Strict, scriptable stand-ins for the push providers, started as a library or a program. */
@NullMarked
package dev.belfry.simulator;

import org.jspecify.annotations.NullMarked;
