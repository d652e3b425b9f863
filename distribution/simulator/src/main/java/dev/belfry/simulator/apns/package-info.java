/** The stand-in for Apple's push service. */
@NullMarked
package dev.belfry.simulator.apns;

import org.jspecify.annotations.NullMarked;
