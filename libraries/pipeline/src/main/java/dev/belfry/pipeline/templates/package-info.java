/** Chooses among a template's filled texts. */
@NullMarked
package dev.belfry.pipeline.templates;

import org.jspecify.annotations.NullMarked;
