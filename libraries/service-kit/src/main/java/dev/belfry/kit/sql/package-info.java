/** PostgreSQL: transactions, set-based statements, migrations and retention. */
@NullMarked
package dev.belfry.kit.sql;

import org.jspecify.annotations.NullMarked;
