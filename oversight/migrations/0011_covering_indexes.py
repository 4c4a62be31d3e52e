from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('oversight', '0010_totals'),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name='countforrailroad',
            name='countforrailroad_on_a_day',
        ),
        migrations.RemoveIndex(
            model_name='countunderorder',
            name='countunderorder_on_a_day',
        ),
        migrations.RemoveIndex(
            model_name='obligationperiod',
            name='not_permitted_in_time',
        ),
        migrations.AddIndex(
            model_name='countforrailroad',
            index=models.Index(fields=['notice_counts', 'until', 'since'], include=('railroad_id', 'state', 'crossings', 'doubtful', 'obligations'), name='countforrailroad_on_a_day'),
        ),
        migrations.AddIndex(
            model_name='countunderorder',
            index=models.Index(fields=['notice_counts', 'until', 'since'], include=('order_id', 'state', 'crossings', 'doubtful', 'obligations'), name='countunderorder_on_a_day'),
        ),
        migrations.AddIndex(
            model_name='obligationperiod',
            index=models.Index(condition=models.Q(('permitted', None), ('permitted__gt', models.F('deadline')), _connector='OR'), fields=['until', 'since'], include=('order_id', 'crossing_id', 'railroad_id', 'deadline', 'is_doubtful', 'agreed', 'permitted', 'separated', 'noticed'), name='not_permitted_in_time'),
        ),
    ]
