/** What is counted for each user (badge, caps, digest windows), and how it is counted once. */
@NullMarked
package dev.belfry.preference.tallies;

import org.jspecify.annotations.NullMarked;
