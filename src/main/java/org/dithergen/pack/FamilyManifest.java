package org.dithergen.pack;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dithergen.catalog.Family;
import org.dithergen.catalog.Member;
import org.dithergen.catalog.Size;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;

/** What the manifest of a family says: of each member, what a block's says. */
final class FamilyManifest {
  static final int VERSION = 3;

  private FamilyManifest() {}

  static JsonObject of(Family family) {
    JsonObject root = Manifest.head(VERSION);
    root.addProperty("command", "dithergen generate " + family.invocation().arguments());
    root.addProperty("name", family.name());
    root.addProperty("block", family.first().block().name());
    JsonArray members = new JsonArray();
    family
        .members()
        .forEach(
            (member, design) -> {
              JsonObject own = new JsonObject();
              own.addProperty("module", family.moduleName(member));
              own.add("sizes", Json.object(member.parameters(), JsonPrimitive::new));
              BlockManifest.describe(design, own);
              members.add(own);
            });
    root.add("members", members);
    return root;
  }

  /** Each design, held to the timing and the bounds that are stated of it. */
  static Map<Member, DesignUnderTest> read(Manifest manifest) {
    return manifest.reading(
        () -> {
          Map<Member, DesignUnderTest> members = new LinkedHashMap<>();
          for (JsonElement each : Json.member(manifest.root(), "members").getAsJsonArray()) {
            Map<Size, Integer> sizes = new LinkedHashMap<>();
            Json.map(Json.member(each, "sizes"), JsonElement::getAsInt)
                .forEach((name, value) -> sizes.put(Size.valueOf(name), value));
            members.put(new Member(sizes), BlockManifest.read(manifest, each.getAsJsonObject()));
          }
          if (members.isEmpty()) {
            throw new JsonParseException("it has no members");
          }
          return members;
        });
  }

  /**
   * The members as they are reached through the top in these files.
   *
   * @param unedited whether each member is known to need no file of another's, which the tools then
   *     need not read
   */
  static List<UnderTest> within(
      Map<Member, DesignUnderTest> members, Map<String, String> files, boolean unedited) {
    List<UnderTest> all = new ArrayList<>();
    members.forEach(
        (member, dut) -> {
          String top = dut.design().name();
          Pattern own =
              Pattern.compile(Pattern.quote(top) + "(_" + member.label() + "(_.*)?)?\\.v");
          Map<String, String> needed = new LinkedHashMap<>(files);
          needed.keySet().removeIf(file -> unedited && !own.matcher(file).matches());
          all.add(dut.within(needed, member));
        });
    return all;
  }
}
