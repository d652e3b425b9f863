/** Stored, versioned texts with variables, in variants for each channel and locale. */
@NullMarked
package dev.belfry.gateway.templates;

import org.jspecify.annotations.NullMarked;
