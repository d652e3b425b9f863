/** Fetches, shrinks, caches and serves senders' pictures. */
@NullMarked
package dev.belfry.avatar;

import org.jspecify.annotations.NullMarked;
