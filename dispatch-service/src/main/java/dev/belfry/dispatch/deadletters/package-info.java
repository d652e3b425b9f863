/** Keeps every service's dead letters, and lists and replays them. */
@NullMarked
package dev.belfry.dispatch.deadletters;

import org.jspecify.annotations.NullMarked;
