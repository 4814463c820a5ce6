# The words that gearnorm knows in measured files: English, German, Russian, Chinese and Japanese.
# A file of your own with the same keys, named by the environment variable GEARNORM_WORDS, adds to these.

# What a word means. Case does not matter, and a final * stands for any ending. A German compound or a Chinese or
# Japanese phrase is known if all its parts are.
words:
  # What a column holds
  error: >-
    error errors err te ke ste deviation δφ δθ fehler abweichung погрешност* ошибка отклонение 误差 誤差 偏差
  input: in input motor driving pinion antrieb antriebs eingang eingangs motors вход* ведущ* 输入 輸入 电机 主动 入力 モータ モーター
  output: out output driven wheel joint abtrieb abtriebs ausgang ausgangs выход* ведом* 输出 輸出 从动 出力
  angle: >-
    angle angular position pos rotation theta phi φ θ torsion torsional twist windup deflection deformation winkel verdrehung
    sollwinkel istwinkel
    угол угла поворот поворота положение закручивания 角度 转角 轉角 角 位置 扭转 回転角 ねじれ ねじり
  travel: travel distance displacement weg verfahrweg перемещение путь 位移 変位
  gauge: dial gauge gage indicator lvdt probe messuhr индикатор* 百分表 千分表 ダイヤルゲージ
  order: order orders harmonic ordnung порядок гармоника гармоники 阶次 阶数 階次 谐波 次数
  frequency: frequency freq frequenz частота 频率 頻率 周波数
  amplitude: amplitude amplitudes amp ampl mag magnitude амплитуд* 幅值 振幅 幅度
  time: time t timestamp datetime zeit uhrzeit zeitstempel время 时间 時間 时刻 時刻
  torque: torque mz md moment момент 扭矩 转矩 力矩 トルク
  speed: speed velocity drehzahl скорость обороты 转速 速度 回転数
  temperature: temperature temp temperatur öltemperatur температур* 温度 油温
  ambient: ambient room air umgebung umgebungs raum окружающ* воздух* 环境 室温 周囲
  direction: direction dir sense richtung направление ход 方向
  valid: valid validity gültig gueltig достоверн* 有效 有効
  status: status flag flags fault quality ok alarm invalid bad overflow overload störung статус флаг сбой 状态 故障 状態 異常
  target: >-
    target goal command commanded cmd set setpoint demand desired reference ref nominal soll sollwert sollwinkel задан* цел* 指令 目标
    目標 给定
  code: code codes count код 代码 コード
  channel: channel ch name signal tag sensor variable kanal канал сигнал датчик 通道 チャンネル チャネル
  unit: unit units einheit einheiten единица единицы ед 单位 單位 単位
  cumulative: cumulative cumulated accumulated summed summen kumuliert* накоплен* 累积 累计 累積
  sign: sign sgn polarity vorzeichen знак 符号 正负 正負
  unsigned: abs absolute absolut absoluter unsigned magnitude betrag betrags абс абсолютн* модулю 绝对值 絶対値
  component: cos sin cosine sine real imag imaginary re im realteil imaginärteil 实部 虚部 実部
  again: retest rerun repeat repeated wiederholung nachmessung повтор* 复测 再測定

  # Words that may stand beside those
  kinematic: kinematic kinematisch* transmission periodic übertragungs uebertragungs wälz кинематическ* передачи 传动 傳動 运动 伝達
  shaft: >-
    shaft encoder enc of the rack carriage table axis linear welle am dreh verdreh torsions вал вала звена на
    轴 軸 端 编码器 エンコーダ 回転
  measured: measured istwinkel gemessen* измеренн* 实测 测量 測定
  # A header with one of these, or with a digit, counts only if no plainer one has its role.
  filler: >-
    value values data raw total actual present feedback reading gear plot ist wert istwert istwinkel istposition значение
    ch channel kanal канал 通道 фактическ* 值 値 实际
  nominal: nominal sollwinkel номинальный 名义 公称
  elapsed: elapsed relative stamp date datum дата 経過 日期 日付
  number: number no nr n k id index idx row sample point nummer номер 序号 编号 番号
  load: load applied last крутящий 负载 負荷
  run: run pass flank lauf flanke 行程
  forward: >-
    forward forwards fwd fw cw clockwise up right positive vorwärts vorwaerts rechts hin hinlauf vorlauf uhrzeigersinn
    прям* вперед 正转 正轉 正向 顺时针 正転 時計回り
  backward: >-
    backward backwards bwd bw back reverse rev return ccw anticlockwise counterclockwise down left negative rückwärts
    rueckwaerts links rück rücklauf ruecklauf zurück gegenuhrzeigersinn обратн* назад реверс
    反转 反轉 反向 逆时针 逆転 反時計回り

  # Cells of a column that marks rows
  "yes": yes y true ok good valid ja wahr gültig да истина 是 有效 有効
  "no": no n false nok ng bad invalid nein falsch ungültig нет ложь 否 无效 無効

  # A column with one of these words is no other reading of the unit, even if it is called an error.
  derived: >-
    limit limits tolerance tol uncertainty std sd sigma noise theoretical ideal following tracking toleranz grenze
    grenzwert unsicherheit допуск предел неопределенность 公差 限值 理论 許容
  # Nor is one with these, or with a word for a target, unless it is called a reading too, as "error at full speed" is.
  harmless: >-
    temperature temp phase control backlash speed velocity current voltage pwm duty power force effort service safety shift interpolation
    temperatur strom spannung kraft ток напряжение 电流 电压 電流 電圧
    drehzahl температура фаза номинальный скорость 温度 相位 速度 转速 位相 变位

  # In the name of a temperature, these make it a difference of two.
  difference: >-
    rise increase difference delta δt dt above over erwärmung anstieg differenz übertemperatur перегрев* превышени* нагрев* прирост 温升
    温度上昇
  # In the name of a file, these tell of a test under other conditions.
  condition: >-
    load loaded unloaded noload idle speed slow fast hot cold warm last leerlauf belastet unbelastet kalt нагруз* холост* 负载 空载
    負荷 無負荷

  # Text around a table
  particular: >-
    operator inspector speed load torque date time serial sn temperature humidity oil lubricant stand rig test customer
    ratio comment comments note notes remark remarks result verdict model type part step rate interval samples points
    offset resolution prüfer bediener drehzahl last datum seriennummer temperatur bemerkung ergebnis оператор
    контролер скорость нагрузка дата номер температура стенд примечание результат 操作员 检验员 转速 负载 日期 温度 备注
    測定者 回転数 負荷 日付 備考
  scale: scale scaling factor multiplier multiply divide* lsb conversion faktor skalierung масштаб множитель 系数 比例 倍率 係数
  gain: gain slope sensitivity coefficient verstärkung steigung усиление коэффициент 增益 ゲイン
  level: >-
    db dbv dbr dbfs decibel decibels psd esd density squared autopower dezibel дб децибел* 分贝 デシベル
  alarm: >-
    lost overflow overload overrun overrange fault failure changed reset zeroed rezeroed dropout invalid warning aborted
    slipped timeout emergency missing dropped disconnected switched tare crc ng nok verloren überlauf störung geändert warnung abgebrochen
    потер* переполнение сбой изменен* сброс 丢失 溢出 故障 错误 异常 警告 異常 エラー リセット

# Phrases, in which a space also stands for a hyphen, an underscore or nothing.
phrases:
  peak-to-peak: [peak to peak, peak peak, pk pk, p p, p2p, spitze spitze, размах, 峰峰值, 両振幅]
  rms: [rms, r.m.s., r.m.s, root mean square, effektivwert*, effektiv, effective, eff., eff, скз, эффективн*, эфф., эфф,
        действующ*, действ., действ, среднеквадрат*, quadratischer mittelwert, vrms, eurms, 有效值, 均方根, 実効値]
  peak: [zero to peak, zero peak, 0 to peak, 0 peak, 0 pk, 0-p, peak, pk, spitzenwert, spitze, пик, 峰值, 片振幅]
  # Spectra whose lines are not the amplitudes
  level: [power spectr*, two sided, double sided, zweiseitig*, log10, re 1, a weighted, a weighting, weighting a, "weighting: a", leistungsspektrum, спектр мощности, 功率谱]
  # Words that say by which shaft orders are counted
  per: [per, referen*, referred, relative, based, bezog*, bezug*, относительно, 基准, 基準]
  # Settings whose figure may be a scale, and the words that may stand beside them
  calibration: [calibration, calib, cal, kalibrierung, kalibrierwert, калибровка, 校准, 校正]
  resolution: [resolution, quantum, per count, per bit, per digit, per tick, counts per, ticks per,
               pulses per, lines per, ppr, cpr, 1 digit, 1 bit, 1 tick,
               auflösung, разрешение, дискретность, 分辨率, 分解能]
  constant: [const*, coef*, poly*]
  # The headers of the parts of an angle
  degrees: [deg, d, degree*, grad, град*, °, 度]
  minutes: [arcmin, m, min, mins, minut*, мин, минут*, 分, ′, "'"]
  seconds: [arcsec, s, sec, secs, second*, sek, sekunde*, с, сек, секунд*, 秒, ″, '"']
  cw: [по часовой, по часовой стрелке]
  ccw: [counter clockwise, anti clockwise, против часовой, против часовой стрелки]
  statistic: [max, maximum, min, minimum, mean, average, avg, median, std, st dev, st. dev, sd, sigma, standard deviation,
              variance, rms, range, span, sum, total, overall, count, p p, p2p, pk pk, peak to peak, summary, statistics, mittel,
              mittelwert, summe, spannweite, standardabweichung, stabw, anzahl, statistik, макс, максимум, максимальн*,
              мин, минимум, минимальн*, средн*, ско, скз, размах, сумма, итого, статистика, 最大*, 最小*, 平均*, 标准差,
              cpk, ppk, 標準偏差, 合计, 合計]
  alarm: [n.i.o, nio, zero set, set to zero, stopped by]
  # What a spreadsheet shows for "not available". Its other errors end in ! or ?, in every language.
  not_available: ["#N/A", "#NV", "#Н/Д", "#N/D", "#N/B", "#ND", "#YOK", "#SAKNAS", "#I/T", "#PUUTTUU"]
  # The words of a date
  calendar: [jan, january, feb, february, mar, march, apr, april, may, jun, june, jul, july, aug, august, sep, sept, september,
             oct, october, nov, november, dec, december, mon, monday, tue, tuesday, wed, wednesday, thu, thursday, fri, friday,
             sat, saturday, sun, sunday, januar, februar, mär, märz, mai, juni, juli, okt, oktober, dez, dezember, montag,
             dienstag, mittwoch, donnerstag, freitag, samstag, sonntag, янв*, фев*, март*, апр*, мая, май, июн*, июл*, авг*,
             сент*, окт, октябр*, нояб*, дек, декабр*, utc, gmt, cet, cest, est, edt, pst, pdt]
  # The columns of a manifest
  file: [file, file name, path, data file, measurement file, datei, datei name, файл, имя файла, 文件, 文件名, ファイル, ファイル名]
  serial: [serial, serial number, serial no, s n, serien nummer, serien nr, номер, серийный номер, заводской номер,
           序列号, 编号, 製造番号, シリアル, シリアル番号]
  speed_rpm: [speed, input speed, motor speed, test speed, rpm, drehzahl, antriebs drehzahl, eingangs drehzahl, скорость,
              частота вращения, 转速, 输入转速, 回転数, 入力回転数]
  load_nm: [load, torque, output torque, output load, load torque, test load, last, drehmoment, last moment,
            abtriebs moment, abtriebs drehmoment, moment, нагрузка, момент, 负载, 扭矩, 输出扭矩, 負荷, トルク]
  temperature_c: [temperature, temp, temperature c, temp c, temperature degc, test temperature, oil temperature,
                  housing temperature, temperatur, температура, 温度]
  note: [run]
  # The particulars of a test, as columns of a manifest or as lines above a file's table
  tested_at: [date, time, date time, date and time, timestamp, test date, test time, date of test, tested on, tested at,
              measured on, measurement date, datum, uhrzeit, zeit, prüfdatum, messdatum, дата, время, дата испытания, 日期,
              时间, 日付, 日時]
  tested_by: [operator, inspector, appraiser, tested by, tester, prüfer, bediener, оператор, контролер, контролёр, 操作员,
              检验员, 作業者, 検査員]
  batch: [batch, lot, batch number, batch no, lot number, lot no, charge, партия, 批次, 批号, ロット]
  test_stand: [stand, test stand, rig, test rig, station, prüfstand, стенд, 试验台]
  remark: [note, notes, comment, comments, remark, remarks, bemerkung, bemerkungen, примечание, 备注, 備考]
  kinematic_error: [f, transmission error, übertragungsfehler,
                    кинематическая погрешность, наибольшая кинематическая погрешность, 传动误差, 角度伝達誤差]

# Spellings of each unit. Spaces, points, hyphens and case do not matter. A bare "min" or "sec" is absent from the
# angles on purpose: it may as well be a time.
units:
  rad: radian radians рад радиан радианы 弧度 ラジアン
  mrad: milliradian milliradians мрад 毫弧度
  urad: μrad microrad microradian microradians мкрад 微弧度
  deg: ° º degs degree degrees град градус градусы градусов гр winkelgrad 度
  arcmin: >-
    ' ′ ’ arcmins arcminute arcminutes amin углмин угловыеминуты угловыхминут winkelminute winkelminuten winkelmin
    bogenminute bogenminuten bogenmin 角分 弧分 分角
  arcsec: >-
    " ″ ” '' ′′ arcsecs arcsecond arcseconds asec углс углсек угловыесекунды угловыхсекунд winkelsekunde winkelsekunden
    winkelsek bogensekunde bogensekunden bogensek 角秒 弧秒 秒角
  rev: revs revolution revolutions turn turns об оборот обороты оборотов umdrehung umdrehungen umdr 圈
  um: μm micron microns micrometre micrometres micrometer micrometers мкм mikrometer 微米
  mm: мм 毫米
  inch: inches zoll дюйм 英寸 インチ
  thou: ""
  uin: μin microinch microinches
  "%": percent
  s: sec secs second seconds с сек sek sekunde sekunden 秒
  ms: msec millisecond milliseconds мс 毫秒 ミリ秒
  us: μs usec мкс 微秒
  ns: нс
  Hz: гц 赫兹
  kHz: кгц
  cpm: cycles/min cyclesperminute cyclesaminute цикл/мин 次/分
  Nm: нм 牛米
  kNm: кнм
  Ncm: нсм
  Nmm: нмм
  kgfm: kgm kpm кгсм
  kgfcm: kgcm kpcm кгссм
  gfcm: ""
  lbfin: lbin inlb inlbs inlbf
  lbfft: lbft ftlb ftlbs ftlbf
  ozfin: ozin inoz
  V: volt volts в
  mV: мв
  rpm: об/мин u/min 1/min r/min min1 min⁻¹ 转/分
  counts: count cnt ticks pulses steps имп inkremente impulse 脉冲 パルス

# These are units only in brackets, since they are also everyday words.
bracketed: {in: inch, min: minute, мин: minute, h: hour, ч: hour}
# Under the header of an error, these are angles, as Chinese and Japanese datasheets write them.
angular: {arcsec: 秒, arcmin: 分}

# Further units, in radians, micrometres, seconds, hertz or newton metres. The inch, the pound and standard gravity
# are exact by definition (NIST SP 811, appendix B).
sizes:
  angle: {mdeg: 1.7453292519943296e-5}
  length: {inch: 25400, thou: 25.4, uin: 0.0254}
  time: {minute: 60, hour: 3600}
  frequency: {cpm: 0.016666666666666666, rpm: 0.016666666666666666}
  torque: {Nmm: 0.001, cNm: 0.01, daNm: 10, kgfm: 9.80665, kgfcm: 0.0980665, gfcm: 0.0000980665, lbfin: 0.1129848290276167,
           lbfft: 1.3558179483314004, ozfin: 0.007061551814226044}

# A file that is not Unicode is read in the likeliest of these. KOI8-R is absent on purpose: its small letters are the
# capitals of cp1251, so a header in capitals would be taken for it.
encodings: [cp1252, cp1251, gb18030, cp932, big5, euc_jp, cp866]
