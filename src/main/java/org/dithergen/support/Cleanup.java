package org.dithergen.support;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Undoes unfinished work when the JVM is interrupted: child processes and temporary files. */
public final class Cleanup {
  private static final Set<Process> CHILDREN = new HashSet<>();
  private static final Set<Path> TEMPORARY = new HashSet<>();
  private static volatile boolean stopping;

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(Cleanup::sweep, "dithergen-cleanup"));
  }

  private Cleanup() {}

  /** Something that makes a file or a folder. */
  interface Creation {
    /** Makes it, and returns where. */
    Path create() throws IOException;
  }

  /** Some work on files. */
  public interface Step {
    /** Does it. */
    void run() throws IOException;
  }

  /** Does the step whole, or not at all if the JVM is going down. */
  public static synchronized void undisturbed(Step step) throws IOException {
    refuseIfStopping();
    step.run();
  }

  /** Whether the JVM is going down, so that errors are only echoes of that. */
  public static boolean isStopping() {
    return stopping;
  }

  /** Starts a process that will not outlive the JVM. */
  public static synchronized Process start(ProcessBuilder builder) throws IOException {
    refuseIfStopping();
    Process process = builder.start();
    CHILDREN.add(process);
    return process;
  }

  /** Ends a process and its descendants, if they still run. */
  public static void stop(Process process) {
    if (process.isAlive()) {
      List<ProcessHandle> descendants = process.descendants().toList();
      // Through the handle, so that what the process has already written stays readable.
      process.toHandle().destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
      process.onExit().completeOnTimeout(process, 2, TimeUnit.SECONDS).join();
    }
    synchronized (Cleanup.class) {
      CHILDREN.remove(process);
    }
  }

  /** Makes a file or folder that will not outlive the JVM. */
  static synchronized Path temporary(Creation creation) throws IOException {
    refuseIfStopping();
    Path path = creation.create();
    TEMPORARY.add(path);
    return path;
  }

  /** Makes a private folder among the system's temporary files that will not outlive the JVM. */
  public static Path scratchFolder() throws IOException {
    return temporary(() -> Files.createDirectory(scratchName(), only("rwx------")));
  }

  /** The same for a file. */
  public static Path scratchFile() throws IOException {
    return temporary(() -> Files.createFile(scratchName(), only("rw-------")));
  }

  /** Makes a folder within another that will not outlive the JVM. */
  public static Path folderIn(Path parent) throws IOException {
    return temporary(() -> Files.createDirectory(Leftovers.name(parent, false)));
  }

  private static Path scratchName() {
    return Leftovers.name(Path.of(System.getProperty("java.io.tmpdir")), false);
  }

  private static FileAttribute<?>[] only(String mode) {
    return hasModes(FileSystems.getDefault())
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  static boolean hasModes(FileSystem system) {
    return system.supportedFileAttributeViews().contains("posix");
  }

  /** Deletes a file or folder of dithergen's own, as far as it can. */
  public static void delete(Path path) {
    // A compiler that was just killed may still add a file; a second pass gets that too.
    for (int pass = 0; pass < 3 && Files.exists(path, LinkOption.NOFOLLOW_LINKS); pass++) {
      deleteTree(path.toFile());
    }
    synchronized (Cleanup.class) {
      TEMPORARY.remove(path);
    }
  }

  private static boolean deleteTree(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    if (children != null) {
      Arrays.stream(children).forEach(Cleanup::deleteTree);
    }
    return file.delete();
  }

  private static void refuseIfStopping() throws IOException {
    if (stopping) {
      throw new IOException("interrupted");
    }
  }

  private static synchronized void sweep() {
    stopping = true;
    List.copyOf(CHILDREN).forEach(Cleanup::stop);
    List.copyOf(TEMPORARY).forEach(Cleanup::delete);
  }
}
