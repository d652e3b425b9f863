/** Decides what a phone gets for a link, and fetches each source once however many ask. */
@NullMarked
package dev.belfry.avatar.serving;

import org.jspecify.annotations.NullMarked;
