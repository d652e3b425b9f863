/** The one interface that every provider stands behind. */
@NullMarked
package dev.belfry.dispatch.transport;

import org.jspecify.annotations.NullMarked;
