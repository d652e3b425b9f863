/** The machine-readable reference: OpenAPI, AsyncAPI and JSON Schemas. */
@NullMarked
package dev.belfry.kit.reference;

import org.jspecify.annotations.NullMarked;
