/**
 * The records that pass between Belfry's services. Their JSON may gain fields but never lose one.
 */
@NullMarked
package dev.belfry.pipeline;

import org.jspecify.annotations.NullMarked;
