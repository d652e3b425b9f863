/** Picks a notification's channels, and moves on to the next when one does not reach the user. */
@NullMarked
package dev.belfry.preference.routing;

import org.jspecify.annotations.NullMarked;
