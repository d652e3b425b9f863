/** Turns the events of one window into one notification. */
@NullMarked
package dev.belfry.preference.digests;

import org.jspecify.annotations.NullMarked;
