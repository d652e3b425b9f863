/** Chooses among a template's filled texts. */
@NullMarked
package dev.belfry.kit.templates;

import org.jspecify.annotations.NullMarked;
