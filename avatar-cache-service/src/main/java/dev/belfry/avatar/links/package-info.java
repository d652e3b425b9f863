/** Remembers in PostgreSQL which source each link stands for, so that links outlive the cache. */
@NullMarked
package dev.belfry.avatar.links;

import org.jspecify.annotations.NullMarked;
