package dev.belfry.contract;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keys into the app's own string tables, which the device looks up and fills. */
public record Localization(
    @Nullable String titleKey,
    @Nullable List<String> titleArgs,
    @Nullable String subtitleKey,
    @Nullable List<String> subtitleArgs,
    @Nullable String bodyKey,
    @Nullable List<String> bodyArgs) {}
