/** Tells the operator how each credential is doing. */
@NullMarked
package dev.belfry.dispatch.providers;

import org.jspecify.annotations.NullMarked;
