/** The HTTP routes. */
@NullMarked
package dev.belfry.avatar.routes;

import org.jspecify.annotations.NullMarked;
