#include "server/analysis/post_stratification.h"
#include "tests/support/expect.h"

namespace caravan {
namespace {

using testing::Contains;
using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;

// Each cell with its people, or the complaint.
std::string CensusText(const std::string& file) {
  const absl::StatusOr<PopulationTable> table = ReadPopulationTable(file, {});
  if (!table.ok()) return std::string(table.status().message());
  std::string text;
  for (const auto& [cell, people] : table->people)
    absl::StrAppend(&text, table->Describe(cell).Text(), ": ", people, "\n");
  return text;
}

// One PSU, with a woman of each age, who each stand for 10 people.
absl::StatusOr<WeightedSample> FitWomen(const std::string& census,
                                        const std::vector<std::optional<uint32_t>>& ages) {
  WeightedSample sample = {{WeightedPsu()}, {"Ségou"}, {}, {}, {}};
  for (const std::optional<uint32_t> age : ages)
    sample.psus[0].participants.push_back({v1::SEX_FEMALE, AgeBandOf(age), 1, 10, 0, 0, age});
  const absl::Status status = PostStratify(Must(ReadPopulationTable(census, {})), sample);
  if (!status.ok()) return status;
  return sample;
}

TEST(Census, ReadsTheSameInAnyShapeAndLanguage) {
  const std::string clean =
      "sex female, age 0-14: 50\nsex female, age 15-24: 30\nsex female, age 25+: 20\n"
      "sex male, age 0-14: 60\nsex male, age 15-24: 40\nsex male, age 25+: 10\n";
  for (const char* file :
       {"age,male,female,total\n0-14,60,50,110\n15-24,40,30,70\n25+,10,20,30\n",
        "Tranche d'âge;Hommes;Femmes\nMoins de 15 ans;60;50\n15 à 24 ans;40;30\n25 ans et "
        "plus;10;20\n",
        "Edad,H,M\nTodas,110,100\nDe 0 a 14 años,60,50\nDe 15 a 24 años,40,30\n25 y más,10,20\n",
        "Возраст,Оба пола,Мужчины,Женщины\n0–14,110,60,50\n15–24,70,40,30\nстарше 24,30,10,20\n",
        "العمر,ذكور,إناث\n٠-١٤,٦٠,٥٠\n١٥-٢٤,٤٠,٣٠\n٢٥ فأكثر,١٠,٢٠\n",
        "Age,Population\n,Male,Female,Both\n<15,60,50,110\n15 to under 25,40,30,70\n≥25,10,20,30\n",
        "sex,0-14,15-19,20-24,25+,All\nF,50,20,10,20,100\nM,60,25,15,10,110\nBoth,110,45,25,30,"
        "210\n",
        "T_TL,F_TL,F_00_14,F_15_24,F_25Plus,M_00_14,M_15_24,M_25Plus,T_00_14\n210,100,50,30,20,60,"
        "40,10,110\n",
        "年龄,性别,人口\n0-14岁,女,50\n15-24岁,女,30\n25岁及以上,女,20\n0-24岁,女,80\n15岁及以上,"
        "女,50\n0-14岁,男,60\n"
        "15-24岁,男,40\n25岁及以上,男,10\n合计,合计,210\n"}) {
    EXPECT_EQ(CensusText(file), clean) << file;
  }
}

TEST(Census, KeepsItsOwnBandsOnlyWhereTheyCutAcrossTheUsualOnes) {
  EXPECT_EQ(CensusText("age,pop\n15-29,3\n30-44,2\n45+,1\n"),
            "age 15-29: 3\nage 30-44: 2\nage 45+: 1\n");
  EXPECT_EQ(CensusText("age,pop\n45,4\n50,3\n55,2\n60,1\n"),
            "age 45-54: 7\nage 55-59: 2\nage 60+: 1\n");
  EXPECT_THAT(Must(FitWomen("age,pop\n15-29,60\n30+,10\n", {26, 29, 30})).factors,
              ElementsAre(3, 1));
}

TEST(Census, NamesWhatIsMissingOrUnreadable) {
  for (const auto& [rows, cause] : std::vector<std::pair<std::string, std::string>>{
           {"f,15-19,4\nf,25+,3", "ages 20 to 24 are missing"},
           {"f,0-4,4\nf,05-Sep,3\nf,Oct-14,2", "made dates"},
           {"f,10.окт,3\nf,15+,2", "made dates"},
           {"f,2026-09-05,3\nf,15+,2", "made dates"},
           {"f,15+,4\nx,15+,4", "not female or male"},
           {"1,15+,4\n2,15+,4", "not female or male"},
           {"f,15-24,4\nf,25+,4\nf,old,3", "cannot be read"},
           {"f,15+,#N/A", "not a number"}}) {
    EXPECT_THAT(CensusText("sex,age,population\n" + rows), HasSubstr(cause));
  }
  EXPECT_THAT(FitWomen("sex,age,pop\nf,20-24,4\nm,15-24,9\n", {22}),
              Fails(kInvalid, "ages 15 to 19 are missing from sex female"));
  EXPECT_THAT(FitWomen("age,pop\n65-69,4\n", {72}), Fails(kInvalid, "ages over 69 are missing"));
  EXPECT_THAT(WarningTexts(Must(FitWomen("age,pop\n18-24,4\n", {22})).warnings),
              Contains(HasSubstr("only ages 18-24")));
  EXPECT_THAT(WarningTexts(Must(FitWomen("age,pop\n10-19,4\n", {15})).warnings),
              Contains(HasSubstr("stands for the population table's ages 10-19")));
}

TEST(Census, AnUnknownAgeGetsTheMeanFactorAndTheTotalHolds) {
  const std::string census = "stratum,age,pop\nSEGOU,15-24,60\nSEGOU,25+,30\n";
  const WeightedSample sample = Must(FitWomen(census, {20, 30, std::nullopt}));
  EXPECT_THAT(sample.factors, ElementsAre(DoubleEq(4), DoubleEq(2), DoubleEq(3)));
  EXPECT_THAT(WarningTexts(sample.warnings), ElementsAre(HasSubstr("unknown for 1 participant")));
  EXPECT_THAT(FitWomen(census, {std::nullopt}), Fails(kInvalid, "only counts were kept"));
}

}  // namespace
}  // namespace caravan
