package org.dithergen.data.media;

/**
 * What a WAV file says of its samples.
 *
 * @param bits those of a sample that count
 * @param speakers a bit for each speaker that has a channel; 0 if the file names none
 */
public record SoundFormat(int rate, int channels, int bits, boolean floating, int speakers) {
  static final int PCM = 1;
  static final int FLOAT = 3;
  static final int EXTENSIBLE = 0xfffe;

  /** What follows one of the first two in an extensible header. */
  static final String GUID_TAIL = "000000001000800000aa00389b71";

  /** The same sound in whole numbers of so many bits. */
  public SoundFormat inBits(int count) {
    return new SoundFormat(rate, channels, count, false, speakers);
  }
}
