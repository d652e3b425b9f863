/** The stand-in for a browser's push service. */
@NullMarked
package dev.belfry.simulator.webpush;

import org.jspecify.annotations.NullMarked;
