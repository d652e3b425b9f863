/** The page for browsing the OpenAPI document. */
@NullMarked
package dev.belfry.gateway.apidocs;

import org.jspecify.annotations.NullMarked;
