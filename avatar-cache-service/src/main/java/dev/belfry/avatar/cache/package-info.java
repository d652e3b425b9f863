/** Keeps pictures in Redis within a byte budget, and carries on while Redis is away. */
@NullMarked
package dev.belfry.avatar.cache;

import org.jspecify.annotations.NullMarked;
