#include "engine/simulation/random.h"
#include "server/intake/frame.h"
#include "server/intake/numbers.h"
#include "tests/support/clean_csv.h"
#include "tests/support/expect.h"

namespace caravan {
namespace {

std::string Utf16(const std::u16string& text) {
  return {reinterpret_cast<const char*>(text.data()), 2 * text.size()};
}

TEST(Frame, StrataSpeltAlmostAlikeAreNamed) {
  const auto warnings = [](const std::string& other) {
    return WarningTexts(
        Must(ReadFrame("id,population,stratum\n1,5,peri urban\n2,5," + other, {})).warnings);
  };
  for (const std::string other : {"Peri urban", "peri-urban", "periurban", "peri urban."}) {
    EXPECT_THAT(warnings(other),
                testing::ElementsAre(testing::HasSubstr(other + " beside peri urban")));
  }
  for (const std::string other : {"peri urban", "urban"}) EXPECT_TRUE(warnings(other).empty());
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): each file is one long text.
TEST(Frame, OrdinaryFilesReadAsTheirCleanTwin) {
  const std::string clean =
      "id,name,population,lat,lon\n01001,Ségou,448465,13.45,-6.25\n1E5,\"Kai, Sud\",900.5,-1,30\n";
  for (const std::string& file :
       std::vector<std::string>{clean, "\xEF\xBB\xBF" + clean,
                                "Villages of the north\n\n" + clean + "\n,,,,\nTotal,,449365.5,,\n",
                                "ID , "
                                "Name,Pop,Latitude,LONGITUDE\r\n#id,#name,,,\r\n01001,S\xE9gou,"
                                "\"448,465\",13.45,-6.25\r\n1E5,\"Kai, Sud\",900.5,-1,30",
                                "id;name;population;lat;lon\r01001;Ségou;448.465;13,45;-6,25\r1E5;"
                                "Kai, Sud;900,5;-1;30\r",
                                "sep=|\nid|name|population|lat|lon\n01001|Ségou|448 "
                                "465|13.45|-6.25\n1E5|Kai, Sud|9.005e2|-1|30\n",
                                Utf16(u"\uFEFFid\tname\tpopulation\tlat\tlon\n01001\tSégou\t448465"
                                      u"\t13.45\t-6.25\n1E5\tKai, Sud\t900.5\t-1\t30\n")}) {
    EXPECT_EQ(CleanCsv(file), clean) << file;
  }
}
// NOLINTEND(bugprone-suspicious-missing-comma)

TEST(Frame, AnAmbiguousNumberIsNamedWithTheOptionThatSettlesIt) {
  const std::string file = "id;population\na;1,234\n";
  EXPECT_THAT(CleanCsv(file),
              testing::ContainsRegex("\"1,234\" \\(line 2, population\\).*--decimal"));
  FrameOptions options;
  options.read.decimal = "comma";
  EXPECT_EQ(CleanCsv(file, options), "id,population\na,1.234\n");
}

TEST(Frame, EveryBadRowIsNamedAtOnce) {
  const std::string message = CleanCsv(
      "id,population,lat,lon\na,5,1,1\na,5,1,1\nb,,1,1\nc,-3,1,1\nd,many,1,1\n,4,1,1\ne,4,120,"
      "10\nf,4,500000,10\n");
  for (const char* part :
       {"line 3 (a, as on line 2)", "blank; fill it in or remove the row. 1 row: line 4 (b)",
        "line 5 (c: -3)", "line 6 (d: many)", "id is blank", "swapped", "projected metres"}) {
    EXPECT_THAT(message, testing::HasSubstr(part));
  }
}

TEST(Frame, WhatIsNoFrameIsRefusedWithTheCure) {
  for (const auto& [file, cure] : std::vector<std::pair<std::string, std::string>>{
           {"", "empty"},
           {"id,population\n", "no rows"},
           {"id,size\na,1\n", "--population; its columns are id, size"},
           {"id,population,lat\na,1,2\n", "--lon"},
           {"id,population,population\na,1,2\n", "both named"},
           {"id,population\na,1,234\nb,5\nc,6\n", "line 2 has 3 cells"},
           {"id,population\n\"a,1\nb,2\n", "line 2 opens a quotation mark"},
           {std::string("%PDF\0\0\0", 7), "not a text table"}}) {
    EXPECT_THAT(ReadFrame(file, {}), Fails(kInvalid, cure));
  }
}

TEST(ParseNumber, TakesOnlyWellFormedNumbers) {
  EXPECT_EQ(ParseNumber("1,23,456.5", '.'), 123456.5);
  EXPECT_EQ(ParseNumber("-.5", '.'), -0.5);
  for (const char* bad : {"", "-", "1,23", "0,123", "1,2345", "1.2.3", "nan", "inf", "1e999",
                          "0x10", "12 people", "1e"}) {
    EXPECT_EQ(ParseNumber(bad, '.'), std::nullopt) << bad;
  }
}

TEST(Frame, AnyTextAndAnyNumberSurviveBeingWrittenAndReadAgain) {
  Random random(1);
  Frame frame;
  frame.columns = {{"id", ""}, {"population", ""}};
  for (int row = 0; row < 500; ++row) {
    std::string id = "p";
    for (int i = 0; i < 6; ++i) id += std::string("\",;\t\n|'a ")[random.Below(9)];
    frame.id.push_back(id + std::to_string(row));
    frame.population.push_back(std::exp(30 * random.Uniform() - 10));
  }
  std::ostringstream out;
  WriteCsv(FrameSheet(frame), out);
  const Frame again = Must(ReadFrame(out.str(), {}));
  EXPECT_EQ(again.id, frame.id);
  EXPECT_EQ(again.population, frame.population);
}

TEST(Csv, FormulasStayTextAndNegativeNumbersStayNumbers) {
  EXPECT_EQ(CleanCsv("id,population,x,y\n=1+1,1,-2,3\n@a,1,-2,3\n-2+3,1,-2,3\n-7,1,-2,3\n"),
            "id,population,x,y\n'=1+1,1,-2,3\n'@a,1,-2,3\n'-2+3,1,-2,3\n-7,1,-2,3\n");
}

}  // namespace
}  // namespace caravan
