package org.dithergen.data.tensor;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.Zip64Mode;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.data.InputException;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;

/** NumPy's .npz: a zip archive with a .npy member for each array. */
final class Npz {
  private static final String ENDING = ".npy";

  /** The first that zip has, and the one that NumPy writes, so that equal runs give equal bytes. */
  private static final LocalDateTime DATE = LocalDateTime.of(1980, 1, 1, 0, 0);

  private Npz() {}

  static TensorFile read(Path file, Path plain, Workspace workspace) throws IOException {
    ZipFile archive = workspace.own(open(file, plain));
    List<? extends ZipEntry> members =
        archive.stream().filter(member -> !member.isDirectory()).toList();
    if (members.stream().anyMatch(member -> member.getName().endsWith(".pkl"))) {
      throw TensorFile.pickled(file.toString());
    }
    Set<String> names = new HashSet<>();
    List<Tensor> tensors = new ArrayList<>();
    Map<String, String> notes = new LinkedHashMap<>();
    for (ZipEntry member : members) {
      String place = file + ", member " + Spelling.quoted(member.getName());
      if (!member.getName().endsWith(ENDING) || !names.add(member.getName())) {
        throw new InputException(
            place
                + ": an .npz has only .npy members, each once; save the arrays with numpy.savez, or a table as CSV");
      }
      String name = StringUtils.substringBeforeLast(member.getName(), ENDING);
      String comment = Objects.requireNonNullElse(member.getComment(), "");
      if (comment.startsWith(TensorFile.NOTE)) {
        notes.put(TensorFile.NOTE + name, comment.substring(TensorFile.NOTE.length()));
      }
      tensors.add(
          Npy.read(
              place,
              name,
              () -> checked(archive, member),
              member.getSize(),
              member.getMethod() != ZipEntry.STORED,
              workspace));
    }
    return new TensorFile(TensorFile.Kind.NPZ, tensors, notes);
  }

  private static ZipFile open(Path file, Path plain) throws IOException {
    try {
      return new ZipFile(plain.toFile());
    } catch (ZipException refused) {
      // Java's reader does not tell a damaged archive from one that it cannot unpack.
      try (var listing =
          org.apache.commons.compress.archivers.zip.ZipFile.builder().setPath(plain).get()) {
        Collections.list(listing.getEntries()).forEach(member -> requireReadable(file, member));
      } catch (IOException damaged) {
        refused.addSuppressed(damaged);
      }
      throw refused;
    }
  }

  private static void requireReadable(Path file, ZipArchiveEntry member) {
    boolean encrypted = member.getGeneralPurposeBit().usesEncryption();
    int method = member.getMethod();
    if (encrypted || (method != ZipEntry.STORED && method != ZipEntry.DEFLATED)) {
      throw new InputException(
          "%s, member %s: it is %s, which dithergen does not unpack; save it with numpy.savez or savez_compressed"
              .formatted(
                  file,
                  Spelling.quoted(member.getName()),
                  encrypted
                      ? "encrypted"
                      : "compressed with "
                          + Optional.ofNullable(ZipMethod.getMethodByCode(method))
                              .map(Words::of)
                              .orElse("method " + method)));
    }
  }

  /** A ZipFile does not compare the checksum itself. This does, as the last byte is read. */
  private static InputStream checked(ZipFile archive, ZipEntry member) throws IOException {
    return new CheckedInputStream(archive.getInputStream(member), new CRC32()) {
      private long left = member.getSize();

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        left -= Math.max(0, count);
        if (left < 0 || (left == 0 && getChecksum().getValue() != member.getCrc())) {
          throw new ZipException("wrong checksum");
        }
        return count;
      }
    };
  }

  static void write(
      TensorFile contents,
      Function<Tensor, TensorWriter.Body> bodies,
      Path target,
      Workspace workspace)
      throws IOException {
    try (ZipArchiveOutputStream archive =
        new ZipArchiveOutputStream(target, StandardOpenOption.WRITE)) {
      archive.setUseZip64(Zip64Mode.AsNeeded);
      for (Tensor tensor : contents.tensors()) {
        ZipArchiveEntry member =
            new ZipArchiveEntry(tensor.name() + ENDING) {
              /** The library would turn each backslash into a slash. */
              @Override
              public String getName() {
                return tensor.name() + ENDING;
              }
            };
        member.setMethod(tensor.storage().deflated() ? ZipEntry.DEFLATED : ZipEntry.STORED);
        member.setTime(DATE.atZone(ZoneId.systemDefault()).toInstant().toEpochMilli());
        // NumPy ignores a member's comment.
        Optional.ofNullable(contents.metadata().get(TensorFile.NOTE + tensor.name()))
            .ifPresent(note -> member.setComment(TensorFile.NOTE + note));
        archive.putArchiveEntry(member);
        Npy.write(tensor, bodies.apply(tensor), archive, workspace);
        archive.closeArchiveEntry();
      }
    }
  }
}
