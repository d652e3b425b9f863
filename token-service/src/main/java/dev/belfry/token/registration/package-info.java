/** Registers tokens, and keeps to one owner for each and one token for each installation. */
@NullMarked
package dev.belfry.token.registration;

import org.jspecify.annotations.NullMarked;
