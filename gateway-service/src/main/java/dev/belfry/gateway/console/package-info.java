/** Serves the console's files, and shows its virtual phone what the simulator received. */
@NullMarked
package dev.belfry.gateway.console;

import org.jspecify.annotations.NullMarked;
