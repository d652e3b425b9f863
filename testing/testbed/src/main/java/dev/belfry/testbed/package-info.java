/** Starts the packaged product with real stores and the simulator, and drives it from outside. */
@NullMarked
package dev.belfry.testbed;

import org.jspecify.annotations.NullMarked;
