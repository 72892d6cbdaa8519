package dev.monro.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;

/**
 * Lists the calls in Monro's jar that the Spark on the class path lacks. A job shows only those
 * that it makes.
 */
public final class Linkage extends MethodVisitor {
  private final Set<String> missing = new TreeSet<>();

  private Linkage() {
    super(Opcodes.ASM9);
  }

  public static void main(String[] arguments) throws IOException {
    Linkage calls = new Linkage();
    ClassVisitor classes =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            return calls;
          }
        };
    try (JarFile jar = new JarFile(arguments[0])) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().matches("dev/monro/(?!shaded).*[.]class")) {
          new ClassReader(jar.getInputStream(entry)).accept(classes, 0);
        }
      }
    }
    calls.missing.forEach(call -> System.err.println("This Spark lacks " + call));
    System.exit(calls.missing.isEmpty() ? 0 : 1);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    try {
      if (!owner.matches("(java/|jdk/|dev/monro/|\\[).*")
          && !has(
              Class.forName(owner.replace('/', '.'), false, getClass().getClassLoader()),
              name + descriptor)) {
        missing.add(owner + "." + name + descriptor);
      }
    } catch (ClassNotFoundException e) {
      missing.add(owner);
    }
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    for (Object argument : arguments) {
      if (argument instanceof Handle own && own.getDesc().startsWith("(")) {
        visitMethodInsn(0, own.getOwner(), own.getName(), own.getDesc(), own.isInterface());
      }
    }
  }

  private static boolean has(Class<?> type, String method) {
    return Stream.concat(
                Arrays.stream(type.getDeclaredConstructors())
                    .map(own -> "<init>" + Type.getConstructorDescriptor(own)),
                Arrays.stream(type.getDeclaredMethods())
                    .map(own -> own.getName() + Type.getMethodDescriptor(own)))
            .anyMatch(method::equals)
        || Stream.concat(
                Arrays.stream(type.getInterfaces()),
                Stream.ofNullable(type.isInterface() ? Object.class : type.getSuperclass()))
            .anyMatch(above -> has(above, method));
  }
}
