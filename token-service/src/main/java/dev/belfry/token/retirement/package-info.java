/** Stops using tokens that are dead or long unseen, and brings them back on request. */
@NullMarked
package dev.belfry.token.retirement;

import org.jspecify.annotations.NullMarked;
