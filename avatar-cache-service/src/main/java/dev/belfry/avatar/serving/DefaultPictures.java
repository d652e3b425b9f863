package dev.belfry.avatar.serving;

import static java.util.Objects.requireNonNull;

import dev.belfry.avatar.picture.Picture;
import dev.belfry.avatar.picture.Shrinker;
import dev.belfry.settings.AppSettings;
import dev.belfry.settings.BadSetting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletionException;

/** The picture of each app that has a {@code default-avatar-file}. */
public record DefaultPictures(Map<String, Picture> byApp) {
  public static DefaultPictures read(Map<String, AppSettings> apps, Shrinker shrinker) {
    Map<String, Picture> pictures = new HashMap<>();
    apps.forEach(
        (name, app) -> {
          Path file = app.defaultAvatarFile();
          if (file != null) {
            pictures.put(
                name, read("belfry.apps." + name + ".default-avatar-file", file, shrinker));
          }
        });
    return new DefaultPictures(Map.copyOf(pictures));
  }

  private static Picture read(String setting, Path file, Shrinker shrinker) {
    try {
      byte[] bytes = Files.readAllBytes(file);
      return shrinker.shrink(() -> bytes).join();
    } catch (IOException e) {
      throw new BadSetting(setting, "names " + file + ", which cannot be read");
    } catch (CompletionException e) {
      throw new BadSetting(
          setting, "names " + file + ", but " + requireNonNull(e.getCause()).getMessage());
    }
  }
}
