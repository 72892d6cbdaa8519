package dev.monro.testing;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * The local disk as an object store would be, under the scheme "counted": it cannot rename, and at
 * the JVM's end it prints how many requests it had.
 */
public final class CountedStore extends FilterFileSystem {
  private static final AtomicLong REQUESTS = new AtomicLong();

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> System.out.println("requests: " + REQUESTS)));
  }

  public CountedStore() {
    super(
        new RawLocalFileSystem() {
          @Override
          public URI getUri() {
            return URI.create("counted:///");
          }

          @Override
          public void setPermission(Path path, FsPermission permission) {}
        });
  }

  @Override
  public boolean rename(Path from, Path to) {
    throw new UnsupportedOperationException("rename");
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    REQUESTS.incrementAndGet();
    return super.getFileStatus(path);
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    REQUESTS.incrementAndGet();
    return super.listStatus(path);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    REQUESTS.incrementAndGet();
    return super.open(path, buffer);
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short replication,
      long block,
      Progressable progress)
      throws IOException {
    REQUESTS.incrementAndGet();
    return super.create(path, permission, overwrite, buffer, replication, block, progress);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    REQUESTS.incrementAndGet();
    return super.delete(path, recursive);
  }
}
