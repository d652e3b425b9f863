/** What every route shares: problem documents, bounded bodies and pages. */
@NullMarked
package dev.belfry.kit.http;

import org.jspecify.annotations.NullMarked;
