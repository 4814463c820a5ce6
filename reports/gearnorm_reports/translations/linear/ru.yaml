# A drive whose output is a travel.
Output travel: Перемещение выхода
"Output travel, mm": Перемещение выхода, мм
"{travel:.6g} mm an output turn, {lead:.6g} mm an input turn": "{travel:.6g} мм за оборот выхода, {lead:.6g} мм за оборот входа"
"{speed:.5g} mm/s": "{speed:.5g} мм/с"
