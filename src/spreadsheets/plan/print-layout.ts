import type { Feature, Image } from 'write-excel-file/node';

const COLUMNS_ON_A_PAGE = 12;

/** Sheets print as few pages wide as stay readable, each page with the frozen headers, the sheet's name and a number. */
export const printLayout: Feature<Image['content']> = {
  files: {
    transform: {
      'xl/worksheets/sheet{id}.xml': {
        transform: (xml, { columns = [] }) =>
          xml
            .replace('<sheetViews>', '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>$&')
            .replace(
              /<pageSetup ([^>]*>)/,
              `<pageSetup fitToWidth="${Math.ceil(columns.length / COLUMNS_ON_A_PAGE)}" fitToHeight="0" $1` +
                '<headerFooter><oddHeader>&amp;L&amp;A&amp;R&amp;P / &amp;N</oddHeader></headerFooter>',
            ),
      },
      'xl/workbook.xml': {
        transform(xml, sheets) {
          const titles = sheets.map(({ sheet, stickyRowsCount, stickyColumnsCount }, at) => {
            const ranges = [...(stickyColumnsCount ? ['$A:$A'] : []), `$1:$${stickyRowsCount}`];
            const repeated = ranges.map((range) => `'${sheet}'!${range}`).join();
            return `<definedName name="_xlnm.Print_Titles" localSheetId="${at}">${repeated}</definedName>`;
          });
          return xml.replace('<definedNames/>', () => `<definedNames>${titles.join('')}</definedNames>`);
        },
      },
    },
  },
};
