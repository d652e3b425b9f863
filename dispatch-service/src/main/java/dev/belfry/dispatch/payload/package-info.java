/** Turns a delivery into the request that its provider takes. Everything here is pure. */
@NullMarked
package dev.belfry.dispatch.payload;

import org.jspecify.annotations.NullMarked;
