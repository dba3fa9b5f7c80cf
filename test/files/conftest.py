import openpyxl
import pytest


@pytest.fixture
def save(tmp_path):
    def save(content, name="order.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.fixture
def save_sheets(tmp_path):
    def save_sheets(**sheets):
        book = openpyxl.Workbook(write_only=True)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "order.xlsx")
        return tmp_path / "order.xlsx"

    return save_sheets
