# A drive whose output is a travel.
Output travel: Перемещение выхода
"Output travel, mm": Перемещение выхода, мм
"{travel:.6g} mm an output turn, {lead:.6g} mm an input turn": "{travel:.6g} мм за оборот выхода, {lead:.6g} мм за оборот входа"
"{speed:.5g} mm/s": "{speed:.5g} мм/с"
Travel recorded: Измеренный участок
"{start:z.0f} to {end:z.0f} mm": "от {start:z.0f} до {end:z.0f} мм"
