#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "engine/simulation/random.h"
#include "server/intake/lab_file.h"
#include "server/intake/population_table.h"
#include "server/intake/unit_lists.h"
#include "server/output/formats.h"
#include "tests/support/clean_csv.h"
#include "tests/support/expect.h"
#include "tests/support/workbook.h"

namespace caravan {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

std::string TextCell(const std::string& text) {
  return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
}
std::string NumberCell(const std::string& value, int style = 0) {
  return absl::StrCat("<c s='", style, "'><v>", value, "</v></c>");
}
std::string XmlRows(const std::vector<std::string>& rows) {
  return "<sheetData><row>" + absl::StrJoin(rows, "</row><row>") + "</row></sheetData>";
}
std::string TwoColumns(const std::string& row) {
  return XmlRows({TextCell("id") + TextCell("population"), row});
}

std::string Feature(const std::string& properties, const std::string& geometry) {
  return absl::StrCat(R"({"type":"Feature","properties":{)", properties, R"(},"geometry":)",
                      geometry, "}");
}
std::string Collection(const std::vector<std::string>& features, const std::string& more = "") {
  return absl::StrCat(R"({"features":[)", absl::StrJoin(features, ",\n"), "],", more,
                      R"("type":"FeatureCollection"})");
}
std::string Square(double x, double y, double side) {
  return absl::StrCat(R"({"type":"Polygon","coordinates":[[[)", x, ",", y, "],[",
                      std::remainder(x + side, 360), ",", y, "],[", std::remainder(x + side, 360),
                      ",", y + side, "],[", x, ",", y + side, "]]]}");
}

TEST(Formats, EachGivesTheSameFrameAsItsCleanTwin) {
  const std::string clean =
      "id,name,population,lat,lon,stratum\n01001,Ségou,448465,13.45,-6.25,North\n1E5,A & "
      "B,1.234,-1,30,North\n";
  const Frame frame = Must(ReadFrame(clean, {}));
  const std::string header = TextCell("id") + TextCell("name") + TextCell("population") +
                             TextCell("lat") + TextCell("lon") + TextCell("stratum");
  const std::string by_hand =
      XmlRows({TextCell("Villages, 2026"), "", header,
               NumberCell("1001", 1) + "<c t='s'><v>0</v></c>" + TextCell("448 465") +
                   NumberCell("13.449999999999999") + TextCell("-6,25") + TextCell(" North "),
               TextCell("1E5") + "<c t='str'><f>X</f><v>A &amp; B</v></c>" + NumberCell("1.234") +
                   NumberCell("-1") + NumberCell("3E1") + "<c r='H5' t='e'><v>#N/A</v></c>",
               TextCell("Total Mali") + "<c/>" + NumberCell("448466.234"), "",
               TextCell("Checked in the field")});
  const std::string geojson = Collection(
      {Feature(
           R"("id":"01001","name":"S\u00e9gou","population":448465.0,"stratum":"North","tags":[1,{"a":2}])",
           R"({"coordinates":[-6.25,13.45,300],"type":"Point"})"),
       Feature(
           R"("stratum":"North","population":1.234,"id":"1E5","name":"A & B","x":null)",
           R"({"type":"MultiPolygon","coordinates":[[[[27,-2],[29,-2],[29,0],[27,0],[27,-2]]],[[[31,-2],[31,0],[33,0],[33,-2],[31,-2]]]]})")});
  Sheet sheet = FrameSheet(frame);
  sheet.columns[0] = "psu";
  for (const std::string& file :
       {WorkbookOf({{"a", XmlRows({TextCell("About"), TextCell("this")})},
                    {"b", by_hand + "<mergeCells><mergeCell ref='F4:F5'/></mergeCells>"},
                    {"c", ""}},
                   "<si><r><t>Sé</t></r><r><t>gou</t></r><rPh><t>x</t></rPh></si>"),
        geojson, "\xEF\xBB\xBF \n" + geojson, Must(Encode(sheet, "geojson")),
        clean + "\nSource: the census, 2020\n"}) {
    EXPECT_EQ(CleanCsv(file), clean);
  }
  FrameOptions options;
  EXPECT_THAT(CleanCsv(Must(Encode(sheet, "xlsx")), options), HasSubstr("--sheet"));
  options.read.sheet = "DATA";
  EXPECT_EQ(CleanCsv(Must(Encode(sheet, "xlsx")), options), clean);
}

TEST(Formats, EveryKindOfTableMayBeAWorkbook) {
  const auto book = [](const std::string& a, const std::string& b, const std::string& row) {
    return WorkbookOf({{"a", XmlRows({TextCell(a) + TextCell(b), row})}});
  };
  const Frame frame = Must(ReadFrame("id,population\n00007,5\nb,5\n", {}));
  EXPECT_EQ(Must(ReadLinks(book("from", "to", NumberCell("7", 1) + TextCell("b")), frame, {})),
            (Links{{0, 1}}));
  EXPECT_THAT(ReadInitialSample(book("id", "note", NumberCell("7")), frame, {}),
              Fails(kInvalid, "row 2 (7 for 00007)"));
  EXPECT_EQ(
      Must(ReadLabFile(book("specimen", "result", TextCell("S1") + "<c t='b'><v>1</v></c>"), {}))
          .rows[0]
          .test,
      v1::TEST_POSITIVE);
  EXPECT_EQ(
      Must(ReadPopulationTable(book("sex", "population", TextCell("F") + NumberCell("1.234")), {}))
          .people.begin()
          ->second,
      1.234);
  EXPECT_EQ(Must(ReadDomainSizes(
                book("date", "population", NumberCell("46112.5", 2) + NumberCell("9")), {}))[""]
                .begin()
                ->first,
            Must(ParseDate("2026-03-31")));
}

TEST(Formats, WhatCannotBeReadIsRefusedWithTheCure) {
  std::string deep;
  for (int i = 0; i < 100'000; ++i) deep += "<a>";
  const std::string plain = WorkbookOf({{"a", TwoColumns(TextCell("a") + NumberCell("1"))}});
  const std::string point = R"({"type":"Point","coordinates":[1,2]})";
  for (const auto& [file, cure] : std::vector<std::pair<std::string, std::string>>{
           {"\xD0\xCF\x11\xE0 old", "save it as xlsx"},
           {plain.substr(0, plain.size() / 2), "not a whole zip"},
           {Zipped({{"content.xml", "<a/>"}}), "not an xlsx workbook"},
           {WorkbookOf({{"a", std::string(17 << 20, ' ')}}), "100 times its own size"},
           {WorkbookOf({{"a", std::string(2 << 20, ' ')}}), "over 1 MiB"},
           {WorkbookOf({{"a", deep}}), "nests over 32"},
           {Zipped({{"xl/workbook.xml", "<a/>"},
                    {"xl/_rels/workbook.xml.rels", "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>"}}),
            "document type"},
           {WorkbookOf({{"a", TwoColumns("<c r='XFD2'><v>1</v></c>")}}), "more than 5,000 columns"},
           {WorkbookOf({{"a", TwoColumns("<c t='s'><v>9</v></c>")}}), "row 2 is damaged"},
           {WorkbookOf({{"a", TwoColumns(TextCell("a") + TextCell("1.234"))}}),
            "(row 2, population) is ambiguous"},
           {WorkbookOf({{"a", TwoColumns(TextCell("a") + "<c><f>B1</f></c>")}}),
            "population is blank"},
           {std::string(6000, ',') + "a", "more than 5,000 columns"},
           {R"({"features":)" + std::string(100'000, '['), "nests over 32"},
           {"{\n\"features\":[{", "line 2 is not JSON"},
           {point, "FeatureCollection"},
           {Collection({Feature(R"("id":1,"population":1)", "null")}), "lat is blank"},
           {Collection({Feature(R"("id":1,"population":1)",
                                R"({"type":"LineString","coordinates":[[1,2],[3,4]]})")}),
            "convert it in a GIS. 1 row: feature 1"},
           {Collection({Feature(R"("id":1,"population":1)", Square(1, 1, 0))}), "no area"},
           {Collection({Feature(R"("id":1,"population":1)",
                                R"({"type":"Point","coordinates":[5e5,8e6]})")}),
            "projected metres"},
           {Collection({Feature(R"("id":1,"population":2,"level":0)", Square(0, 0, 4)),
                        Feature(R"("id":2,"population":1,"level":1)", Square(0, 0, 1))}),
            "--where level=1"}}) {
    EXPECT_THAT(ReadFrame(file, {}), Fails(kInvalid, cure));
  }
}

TEST(GeoJson, ProjectedMapsArePlanarAndOneAcross180HasItsCentreThere) {
  EXPECT_EQ(
      CleanCsv(Collection(
          {R"({"id":7,"properties":{"pop":1},"geometry":{"type":"Point","coordinates":[5e5,8e6]}})"},
          R"("crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::32736"}},)")),
      "id,population,x,y\n7,1,500000,8000000\n");
  EXPECT_EQ(CleanCsv(Collection({Feature(R"("id":"fj","pop":1)", Square(179.5, -17, 2))})),
            "id,population,lat,lon\nfj,1,-16,-179.5\n");
}

TEST(Join, TakesEachFilesOwnDecimalMarkAndNamesWhatDoesNotMatch) {
  FrameOptions options;
  options.join = {"second", "Code;Population;sex\n02;5,5;all\n01;1.000;all\n01;400;f\n09;3;all\n"};
  const std::string places = "id,lat,lon\n01,1.5,2.5\n02,3.5,4.5\n";
  EXPECT_THAT(CleanCsv(places, options),
              HasSubstr("keep one with --where. 1 row: the second file's line 4 (01)"));
  options.read.where = {"sex=ALL"};
  EXPECT_EQ(CleanCsv(places, options), "id,population,lat,lon\n01,1000,1.5,2.5\n02,5.5,3.5,4.5\n");
  EXPECT_THAT(WarningTexts(Must(ReadFrame(places, options)).warnings),
              Contains(HasSubstr("not in the frame. 1 row: line 5 (09)")));
  EXPECT_THAT(CleanCsv("id,lat,lon\n1,1,1\n03,1,1\n02,99,1\n", options),
              AllOf(HasSubstr("leading zeros; save that column as text. 1 row: line 2 (1 and 01)"),
                    HasSubstr("line 3 (03)"), HasSubstr("swapped")));
}

TEST(Where, KeepsAnyOfAColumnsValuesAndRefusesOneThatIsNowhere) {
  const auto where = [](std::vector<std::string> conditions) {
    FrameOptions options;
    options.read.where = std::move(conditions);
    return CleanCsv("id,population,region\na,1,N\nb,,N\nc,3,S\nd,4,W,too,wide\n", options);
  };
  EXPECT_EQ(where({"region=N", "region = s", "population!="}), "id,population\na,1\nc,3\n");
  EXPECT_THAT(where({"region=S", "region=Wets"}),
              HasSubstr("\"wets\"; its values include N, S, W"));
  EXPECT_THAT(where({"region!=Wets"}), HasSubstr("its values include"));
  EXPECT_THAT(where({"district=S"}), HasSubstr("its columns are"));
  EXPECT_THAT(where({"region"}), HasSubstr("COLUMN=VALUE"));
}

TEST(FormExports, AreFramesWithoutTheirRejectedRows) {
  const std::string clean = "id,population,lat,lon\nu1,5,1.5,2.5\n";
  for (const std::string file :
       {"SubmissionDate,g-population,at-Latitude,at-Longitude,KEY,ReviewState\nt,5,1.5,2.5,u1,\nt,"
        "6,1,2,u2,rejected\n",
        "g/Population;_Where is it?_latitude;_Where is "
        "it?_longitude;_id;_uuid;_submission_time;_validation_status\n"
        "5;1.5;2.5;1;u1;t;Approved\n6;1;2;2;u2;t;validation_status_not_approved\n"}) {
    EXPECT_EQ(CleanCsv(file), clean);
    EXPECT_THAT(WarningTexts(Must(ReadFrame(file, {})).warnings),
                Contains(HasSubstr("rejected were left out. 1 row: line 3")));
  }
}

TEST(Frame, ALastRowIsLeftOutOnlyWhenItIsNoRecord) {
  const std::string two = "id,name,population\na,A,5\nb,B,6\n";
  for (const char* last :
       {"Total,,11", "99,TOTAL,11", ",Total Mali,11", "\nAs of last May", "Note: made up"})
    EXPECT_EQ(CleanCsv(two + last), two) << last;
  for (const char* last : {"c,Total Station,11\n", "Total Station,C,3\n"})
    EXPECT_EQ(CleanCsv(two + last), two + last);
  for (const char* last : {"New Town", "\nc"})
    EXPECT_THAT(CleanCsv(two + last), HasSubstr("population is blank"));
  EXPECT_EQ(
      Must(ReadLabFile("specimen,result,remark\n1,neg,\n2,pos,Total volume low\n", {})).rows.size(),
      2U);
}

TEST(Frame, SubtotalsAndSwappedPositionsAreDoubted) {
  EXPECT_THAT(
      WarningTexts(
          Must(ReadFrame("id,population,lat,lon\nMalawi,10,-13,34\nb,1,-14,34\nc,2,-12,33\nd,3,35,-"
                         "15\ne,4,-13,35\n",
                         {}))
              .warnings),
      testing::ElementsAre(HasSubstr("line 2 (Malawi)"), HasSubstr("swapped? 1 row: line 5")));
}

TEST(Frame, ProblemsOfEveryKindComeAtOnce) {
  EXPECT_THAT(CleanCsv("id;size;x;y\na;1;1,234;1\na;1;1;1\nb;1;1;1;1\nc;1;1;1\n"),
              AllOf(HasSubstr("line 4 has 5 cells"), HasSubstr("--population"),
                    HasSubstr("--decimal"), HasSubstr("duplicate")));
}

TEST(Join, GoesByANameThatBothHaveAndNeverGuessesFromAFeaturesNumber) {
  const std::string map = Collection(
      {R"({"id":1,"properties":{"code":2},"geometry":{"type":"Point","coordinates":[5,5]}})",
       R"({"id":2,"properties":{"code":1},"geometry":{"type":"Point","coordinates":[6,6]}})"});
  FrameOptions options;
  options.join = {"second", "code,population\n1,100\n2,200\n"};
  EXPECT_EQ(CleanCsv(map, options), "id,population,lat,lon\n2,200,5,5\n1,100,6,6\n");
  options.join->bytes = "psu,population\n1,100\n2,200\n";
  EXPECT_THAT(WarningTexts(Must(ReadFrame(map, options)).warnings),
              Contains(HasSubstr("joined by code = psu")));
  EXPECT_THAT(CleanCsv(absl::StrReplaceAll(map, {{"code", "other"}}), options),
              HasSubstr("--join-by"));
}

TEST(RuledOut, TakesReasonsAndNotWaysOfSayingNoByTheFramesOwnId) {
  FrameOptions options;
  options.ruled_out = "out";
  Frame frame =
      Must(ReadFrame("code,population,out\n1,5,None\n2,5,0.0\n3,5,FAUX\n7,5,\n8,5,war\n", options));
  ASSERT_OK(ReadRuledOut("id,code,reason\n1,2,no\n2,1,no\n3,7,Total loss of road\n", {}, frame));
  EXPECT_THAT(frame.ruled_out, testing::ElementsAre("", "", "", "Total loss of road", "war"));
  EXPECT_THAT(CleanCsv("id,population,out\n1,5,#N/A\n", options), HasSubstr("mend its formula"));
}

TEST(Frame, WhatMayBeMisreadIsRefusedOrSaid) {
  const std::string header = TextCell("id") + TextCell("population");
  const auto merged = [](const std::vector<std::string>& rows, const std::string& range) {
    return WorkbookOf({{"a", XmlRows(rows) + "<mergeCell ref='" + range + "'/>"}});
  };
  const auto one = [](const std::string& rings) {
    return Collection(
        {Feature(R"("id":1,"pop":1)", R"({"type":"Polygon","coordinates":)" + rings + "}")});
  };
  for (const auto& [file, said] : std::vector<std::pair<std::string, std::string>>{
           {merged({header, TextCell("a") + NumberCell("500"), TextCell("b")}, "B2:B3"),
            "population is blank"},
           {merged({header, "<c/>" + NumberCell("2018"), TextCell("b") + NumberCell("5")}, "A1:A2"),
            "id is blank"},
           {WorkbookOf(
                {{"a", TwoColumns(TextCell("a") + NumberCell("1") + "<c><f>B1</f><v/></c>")}}),
            "no saved value"},
           {"id,Population 2020,Population (%)\na,100,33\n", "--population"},
           {"id,population\na,1.234\nb,800\n", "three decimals"},
           {"id\tname\tpopulation\n1\t\"Big\t1\n2\tB\"\t3\n", "stray quotation mark"},
           {"id,population\na,1\nSub total,1\nb,4\n", "looks like the total"},
           {one("[[[0,0],[2,2],[2,0],[0,2.2]]]"), "crosses itself"},
           {one("[[[0,0],[9,0],[9,9]],[[10,0],[11,0],[11,1]]]"), "hole outside"},
           {Collection({Feature(R"("id":1,"pop":2)", Square(0, 0, 4)),
                        Feature(R"("id":2,"pop":1)", R"({"type":"Point","coordinates":[9,9]})"),
                        Feature(R"("id":3,"pop":1)", Square(0, 0, 1))}),
            "nested levels"}}) {
    const absl::StatusOr<Frame> frame = ReadFrame(file, {});
    EXPECT_THAT(
        frame.ok() ? absl::StrJoin(WarningTexts(frame->warnings), "") : frame.status().ToString(),
        HasSubstr(said));
  }
  EXPECT_THAT(ReadPopulationTable("sex,age,population\nf,15-24,9\nF,20-24,4\n", {}),
              Fails(kInvalid, "has come before"));
}

TEST(Frame, TheHeaderIsFoundWhateverStandsAboveIt) {
  const std::string clean = "id,population\nA,100\nB,200\n";
  for (const std::string& file :
       {std::string(",id,population\n0,A,100\n1,B,200\n"), "District:,Zomba\n" + clean,
        std::string("made,up,for,\nid,population,a,b\nA,100,1,1\nB,200,1,1\n")})
    EXPECT_EQ(CleanCsv(file), clean);
}

TEST(Formats, NoDamageToAFileCrashesItsReader) {
  Random random(1);
  const std::string sheet =
      TwoColumns(NumberCell("7", 1) + "<c r='B2' t='s'><v>0</v></c>") + "<mergeCell ref='A1:A9'/>";
  const std::string map = Collection({Feature(R"("id":1,"pop":1)", Square(0, 0, 2)),
                                      Feature(R"("id":2,"pop":1)", Square(179, 0, 2))});
  const auto damaged = [&](std::string text) {
    for (uint64_t left = 1 + random.Below(3); left > 0; --left)
      text[random.Below(text.size())] = text[random.Below(text.size())];
    return text;
  };
  int read = 0;
  for (int trial = 0; trial < 300; ++trial) {
    for (const std::string& file :
         {damaged(map), WorkbookOf({{"a", damaged(sheet)}}, "<si><t>5</t></si>")}) {
      const absl::StatusOr<Frame> frame = ReadFrame(file, {});
      read += frame.ok() ? 1 : 0;
      ASSERT_TRUE(frame.ok() || frame.status().code() == kInvalid) << frame.status();
    }
  }
  EXPECT_GT(read, 10);
}

}  // namespace
}  // namespace caravan
